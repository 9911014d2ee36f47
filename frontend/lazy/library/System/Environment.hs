module System.Environment (getArgs, getProgName, getEnv, lookupEnv) where

getArgs :: IO [String]
getArgs = argumentCount >>= \count -> go (count - 1) []
  where
    go :: Int -> [String] -> IO [String]
    go i later = if i < 0 then return later else argumentText i >>= \text -> go (i - 1) (decode text : later)

-- A program is not told the name that it was run by.
getProgName :: IO String
getProgName = return "main"

lookupEnv :: String -> IO (Maybe String)
lookupEnv name = do
  text <- encode name
  isSet <- hasEnvText text
  if isSet then fmap (Just . decode) (getEnvText text) else return Nothing

getEnv :: String -> IO String
getEnv name = lookupEnv name >>= maybe (ioError (IOError NoSuchThing "getEnv" "no environment variable" (Just name))) return
