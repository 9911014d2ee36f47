-- Exceptions, after Marlow, *An Extensible Dynamically-Typed Hierarchy of Exceptions*. In a program that
-- has a handler, `error'Catching` takes the place of `error`, and so on.

-- Gives a value that may not be evaluated where one that is must stand.
data Box a = Box a

-- What an exception of Core's holds. Core shows the fields of one that is not caught, so a suspension
-- there would have to be told from its value, and with it every suspension that it might meet.
data Payload a = Payload !(() -> a)

payload :: a -> Payload a
payload x = Payload (\_ -> x)

-- The compiler gives each ground type its instance.
class Typeable a where
  typeTag :: TypeTag a

data TypeTag a = TypeTag !(Tag (Payload a)) !Text

tagOf :: Typeable a => Tag (Payload a)
tagOf = case typeTag of TypeTag tag _ -> tag

cast :: (Typeable a, Typeable b) => a -> Maybe b
cast x = ifTag (tagged tagOf (payload x)) tagOf (\(Payload get) -> Just (get ())) Nothing

data SomeException = forall e. Exception e => SomeException e

class (Typeable e, Show e) => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  displayException :: e -> String
  toException = SomeException
  fromException (SomeException e) = cast e
  displayException = show

instance Show SomeException where
  showsPrec d (SomeException e) = showsPrec d e

instance Exception SomeException where
  toException e = e
  fromException = Just
  displayException (SomeException e) = displayException e

throw, throw'Catching :: Exception e => e -> a
throw e = errorText (pack (show e))
throw'Catching e = raise (tagged tagOf (payload (toException e)))

throwIO, throwIO'Catching :: Exception e => e -> IO a
throwIO e = endWith (toException e)
throwIO'Catching e = raise (tagged tagOf (payload (toException e)))

catch :: Exception e => IO a -> (e -> IO a) -> IO a
catch action handler = tryIO action $ \raised ->
  ifTag raised tagOf (\(Payload get) -> maybe (raise raised) handler (fromException (get ()))) (raise raised)

-- What a program that has a handler runs.
reportingFailure :: IO a -> IO a
reportingFailure action = action `catch` endWith

endWith :: SomeException -> IO a
endWith e = case fromException e of
  Just status -> exitProcess (statusOf status)
  Nothing -> errorText (pack (show e))

data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)

instance Exception ExitCode

statusOf :: ExitCode -> Int
statusOf ExitSuccess = 0
statusOf (ExitFailure status) = status

data ErrorCall = ErrorCall String deriving (Eq, Ord)

instance Show ErrorCall where show (ErrorCall message) = message
instance Exception ErrorCall

error, error'Catching, errorWithoutStackTrace :: String -> a
error message = errorText (pack message)
error'Catching message = throw (ErrorCall message)
errorWithoutStackTrace = error

undefined :: a
undefined = error "Prelude.undefined"

newtype PatternMatchFail = PatternMatchFail String

instance Show PatternMatchFail where show (PatternMatchFail message) = message
instance Exception PatternMatchFail

patternFailure :: Text -> a
patternFailure message = throw (PatternMatchFail (unpack message))

data ArithException = Overflow | Underflow | LossOfPrecision | DivideByZero | Denormal | RatioZeroDenominator
  deriving (Eq, Ord)

instance Show ArithException where
  show = describeArithmetic

instance Exception ArithException

describeArithmetic :: ArithException -> String
describeArithmetic = \case
  Overflow -> "arithmetic overflow"
  Underflow -> "arithmetic underflow"
  LossOfPrecision -> "loss of precision"
  DivideByZero -> "divide by zero"
  Denormal -> "denormal"
  RatioZeroDenominator -> "Ratio has zero denominator"

arithmeticFailure, arithmeticFailure'Catching :: ArithException -> a
arithmeticFailure problem = error (describeArithmetic problem)
arithmeticFailure'Catching problem = throw problem

data IOErrorType
  = AlreadyExists | NoSuchThing | ResourceBusy | ResourceExhausted | EOF | IllegalOperation | PermissionDenied
  | UserError | InvalidArgument | InappropriateType | ResourceVanished | OtherError
  deriving (Eq, Ord)

instance Show IOErrorType where
  show = \case
    AlreadyExists -> "already exists"
    NoSuchThing -> "does not exist"
    ResourceBusy -> "resource busy"
    ResourceExhausted -> "resource exhausted"
    EOF -> "end of file"
    IllegalOperation -> "illegal operation"
    PermissionDenied -> "permission denied"
    UserError -> "user error"
    InvalidArgument -> "invalid argument"
    InappropriateType -> "inappropriate type"
    ResourceVanished -> "resource vanished"
    OtherError -> "failed"

-- Its type, the function that failed, the reason, and the file.
data IOException = IOError IOErrorType String String (Maybe FilePath) deriving Eq

type IOError = IOException

instance Show IOException where
  show = describeIOError

instance Exception IOException

describeIOError :: IOError -> String
describeIOError (IOError kind location reason path) =
  concat [part ++ ": " | part <- maybeToList path ++ [location | not (null location)]]
    ++ show kind ++ if null reason then "" else " (" ++ reason ++ ")"

userError :: String -> IOError
userError message = IOError UserError "" message Nothing

ioError, ioError'Catching :: IOError -> IO a
ioError problem = error (describeIOError problem)
ioError'Catching problem = throwIO problem

-- Runs a primitive for a function of the library, and makes an `IOError` of its failure.
system, system'Catching :: String -> IO a -> IO a
system _ primitive = primitive
system'Catching location primitive = tryIO primitive $ \raised ->
  ifTag raised systemTag (\message -> ioError (systemError location (decode message))) (raise raised)

-- From `PATH: reason`.
systemError :: String -> String -> IOError
systemError location message = case break (== ':') (reverse message) of
    (reason, _ : path) -> described (drop 1 (reverse reason)) (Just (reverse path))
    _ -> described message Nothing
  where
    described reason = IOError (fromMaybe OtherError (lookup (map toLower reason) kinds)) location (capitalised reason)
    capitalised reason = map toUpper (take 1 reason) ++ drop 1 reason
    kinds =
      [ ("no such file or directory", NoSuchThing), ("file exists", AlreadyExists)
      , ("permission denied", PermissionDenied), ("operation not permitted", PermissionDenied)
      , ("read-only file system", PermissionDenied), ("is a directory", InappropriateType)
      , ("not a directory", InappropriateType), ("no space left on device", ResourceExhausted)
      , ("too many open files", ResourceExhausted), ("broken pipe", ResourceVanished)
      , ("invalid argument", InvalidArgument), ("file name too long", InvalidArgument) ]

instance Alternative IO where
  empty = fail "mzero"
  first <|> second = first `catch` \(_ :: IOException) -> second

instance MonadPlus IO
