module System.IO.Error
  ( IOError, userError, mkIOError, annotateIOError, isAlreadyExistsError, isDoesNotExistError,
    isAlreadyInUseError, isFullError, isEOFError, isIllegalOperation, isPermissionError, isUserError,
    isResourceVanishedError, alreadyExistsErrorType, doesNotExistErrorType, alreadyInUseErrorType,
    fullErrorType, eofErrorType, illegalOperationErrorType, permissionErrorType, userErrorType,
    resourceVanishedErrorType, isAlreadyExistsErrorType, isDoesNotExistErrorType, isAlreadyInUseErrorType,
    isFullErrorType, isEOFErrorType, isIllegalOperationErrorType, isPermissionErrorType, isUserErrorType,
    isResourceVanishedErrorType, IOErrorType, ioeGetErrorType, ioeGetLocation, ioeGetErrorString,
    ioeGetFileName, ioeSetErrorType, ioeSetErrorString, ioeSetLocation, ioeSetFileName, ioError,
    catchIOError, tryIOError, modifyIOError
  ) where

alreadyExistsErrorType, doesNotExistErrorType, alreadyInUseErrorType, fullErrorType, eofErrorType,
  illegalOperationErrorType, permissionErrorType, userErrorType, resourceVanishedErrorType :: IOErrorType
alreadyExistsErrorType = AlreadyExists
doesNotExistErrorType = NoSuchThing
alreadyInUseErrorType = ResourceBusy
fullErrorType = ResourceExhausted
eofErrorType = EOF
illegalOperationErrorType = IllegalOperation
permissionErrorType = PermissionDenied
userErrorType = UserError
resourceVanishedErrorType = ResourceVanished

isAlreadyExistsErrorType, isDoesNotExistErrorType, isAlreadyInUseErrorType, isFullErrorType,
  isEOFErrorType, isIllegalOperationErrorType, isPermissionErrorType, isUserErrorType,
  isResourceVanishedErrorType :: IOErrorType -> Bool
isAlreadyExistsErrorType = (== AlreadyExists)
isDoesNotExistErrorType = (== NoSuchThing)
isAlreadyInUseErrorType = (== ResourceBusy)
isFullErrorType = (== ResourceExhausted)
isEOFErrorType = (== EOF)
isIllegalOperationErrorType = (== IllegalOperation)
isPermissionErrorType = (== PermissionDenied)
isUserErrorType = (== UserError)
isResourceVanishedErrorType = (== ResourceVanished)

isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError, isFullError, isEOFError,
  isIllegalOperation, isPermissionError, isUserError, isResourceVanishedError :: IOError -> Bool
isAlreadyExistsError = isAlreadyExistsErrorType . ioeGetErrorType
isDoesNotExistError = isDoesNotExistErrorType . ioeGetErrorType
isAlreadyInUseError = isAlreadyInUseErrorType . ioeGetErrorType
isFullError = isFullErrorType . ioeGetErrorType
isEOFError = isEOFErrorType . ioeGetErrorType
isIllegalOperation = isIllegalOperationErrorType . ioeGetErrorType
isPermissionError = isPermissionErrorType . ioeGetErrorType
isUserError = isUserErrorType . ioeGetErrorType
isResourceVanishedError = isResourceVanishedErrorType . ioeGetErrorType

mkIOError :: IOErrorType -> String -> Maybe Handle -> Maybe FilePath -> IOError
mkIOError kind location _ path = IOError kind location "" path

annotateIOError :: IOError -> String -> Maybe Handle -> Maybe FilePath -> IOError
annotateIOError (IOError kind _ reason old) location _ path = IOError kind location reason (path <|> old)

ioeGetErrorType :: IOError -> IOErrorType
ioeGetErrorType (IOError kind _ _ _) = kind

ioeGetLocation, ioeGetErrorString :: IOError -> String
ioeGetLocation (IOError _ location _ _) = location
ioeGetErrorString (IOError kind _ reason _) = if kind == UserError then reason else show kind

ioeGetFileName :: IOError -> Maybe FilePath
ioeGetFileName (IOError _ _ _ path) = path

ioeSetErrorType :: IOError -> IOErrorType -> IOError
ioeSetErrorType (IOError _ location reason path) kind = IOError kind location reason path

ioeSetErrorString, ioeSetLocation, ioeSetFileName :: IOError -> String -> IOError
ioeSetErrorString (IOError kind location _ path) reason = IOError kind location reason path
ioeSetLocation (IOError kind _ reason path) location = IOError kind location reason path
ioeSetFileName (IOError kind location reason _) path = IOError kind location reason (Just path)

catchIOError :: IO a -> (IOError -> IO a) -> IO a
catchIOError = catch

tryIOError :: IO a -> IO (Either IOError a)
tryIOError action = fmap Right action `catch` (return . Left)

modifyIOError :: (IOError -> IOError) -> IO a -> IO a
modifyIOError change action = action `catch` (ioError . change)
