module System.Environment (getArgs, getProgName, getEnv, lookupEnv, withArgs) where

-- What `withArgs` has put in the place of the arguments.
replacement :: Ref (Maybe [String])
replacement = unsafePerformIO (newRef Nothing)

getArgs :: IO [String]
getArgs = getRef replacement >>= maybe (argumentCount >>= \count -> go (count - 1) []) return
  where
    go :: Int -> [String] -> IO [String]
    go i later = if i < 0 then return later else argumentText i >>= \text -> go (i - 1) (decode text : later)

withArgs, withArgs'Catching :: [String] -> IO a -> IO a
withArgs arguments action = replacing arguments (const action)
withArgs'Catching arguments action = replacing arguments (\restore -> tryIO action (\raised -> restore >> raise raised))

replacing :: [String] -> (IO () -> IO a) -> IO a
replacing arguments action = getRef replacement >>= \old ->
  let restore = setRef replacement old in setRef replacement (Just arguments) >> action restore <* restore

-- A program is not told the name that it was run by.
getProgName :: IO String
getProgName = return "main"

lookupEnv :: String -> IO (Maybe String)
lookupEnv name = hasEnvText text >>= \isSet -> if isSet then fmap (Just . decode) (getEnvText text) else return Nothing
  where text = pack name

getEnv :: String -> IO String
getEnv name = lookupEnv name >>= maybe (ioError (IOError NoSuchThing "getEnv" "no environment variable" (Just name))) return
