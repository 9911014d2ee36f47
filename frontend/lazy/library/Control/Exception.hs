module Control.Exception
  ( SomeException (..), Exception (..), IOException, ArithException (..), ArrayException (..),
    AssertionFailed (..), AsyncException (..), SomeAsyncException (..), NonTermination (..), ErrorCall (..),
    PatternMatchFail (..), throw, throwIO, ioError, catch, catches, Handler (..), catchJust, handle,
    handleJust, try, tryJust, evaluate, mask, mask_, uninterruptibleMask, uninterruptibleMask_, assert,
    bracket, bracket_, bracketOnError, finally, onException
  ) where

data ArrayException = IndexOutOfBounds String | UndefinedElement String deriving (Eq, Ord)

instance Show ArrayException where
  show = \case
      IndexOutOfBounds detail -> "array index out of range" `with` detail
      UndefinedElement detail -> "undefined array element" `with` detail
    where with title detail = if null detail then title else title ++ ": " ++ detail

newtype AssertionFailed = AssertionFailed String

instance Show AssertionFailed where show (AssertionFailed message) = message

-- A program may throw these. The runtime does not: where it runs out of memory or loops, the program ends.
data AsyncException = StackOverflow | HeapOverflow | ThreadKilled | UserInterrupt deriving (Eq, Ord)
data SomeAsyncException = forall e. Exception e => SomeAsyncException e
data NonTermination = NonTermination

instance Show AsyncException where
  show = \case
    StackOverflow -> "stack overflow"
    HeapOverflow -> "heap overflow"
    ThreadKilled -> "thread killed"
    UserInterrupt -> "user interrupt"

instance Show SomeAsyncException where showsPrec d (SomeAsyncException e) = showsPrec d e
instance Show NonTermination where show _ = "<<loop>>"

instance Exception ArrayException
instance Exception AssertionFailed
instance Exception SomeAsyncException
instance Exception NonTermination

instance Exception AsyncException where
  toException = toException . SomeAsyncException
  fromException e = fromException e >>= \(SomeAsyncException inner) -> cast inner

data Handler a = forall e. Exception e => Handler (e -> IO a)

instance Functor Handler where
  fmap f (Handler handler) = Handler (fmap f . handler)

catches :: IO a -> [Handler a] -> IO a
catches action handlers = action `catch` \e ->
  foldr (\(Handler handler) others -> maybe others handler (fromException e)) (throwIO e) handlers

catchJust :: Exception e => (e -> Maybe b) -> IO a -> (b -> IO a) -> IO a
catchJust select action handler = action `catch` \e -> maybe (throwIO e) handler (select e)

handle :: Exception e => (e -> IO a) -> IO a -> IO a
handle handler action = catch action handler

handleJust :: Exception e => (e -> Maybe b) -> (b -> IO a) -> IO a -> IO a
handleJust select handler action = catchJust select action handler

try :: Exception e => IO a -> IO (Either e a)
try action = tryJust Just action

tryJust :: Exception e => (e -> Maybe b) -> IO a -> IO (Either b a)
tryJust select action = catchJust select (fmap Right action) (return . Left)

-- The optimiser moves no evaluation into or out of a handler's reach.
evaluate, evaluate'Catching :: a -> IO a
evaluate x = x `seq` return x
evaluate'Catching x = tryIO (x `seq` return x) raise

-- There is one thread, and so nothing to mask.
mask, uninterruptibleMask :: ((forall a. IO a -> IO a) -> IO b) -> IO b
mask action = action id
uninterruptibleMask = mask

mask_, uninterruptibleMask_ :: IO a -> IO a
mask_ action = action
uninterruptibleMask_ = mask_

-- As under `ghc -O`, assertions are not checked.
assert :: Bool -> a -> a
assert _ x = x

onException, finally :: IO a -> IO b -> IO a
onException action cleanUp = tryIO action (\raised -> cleanUp >> raise raised)
finally action cleanUp = (action `onException` cleanUp) <* cleanUp

bracket, bracketOnError :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracket acquire release use = acquire >>= \resource -> use resource `finally` release resource
bracketOnError acquire release use = acquire >>= \resource -> use resource `onException` release resource

bracket_ :: IO a -> IO b -> IO c -> IO c
bracket_ acquire release use = acquire >> use `finally` release
