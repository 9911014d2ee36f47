-- Instances that are taken from another type, and stacks of monad transformers.
{-# LANGUAGE DerivingVia, GeneralizedNewtypeDeriving, StandaloneDeriving, FlexibleContexts #-}
import Control.Monad.Cont
import Control.Monad.Except
import Control.Monad.RWS
import Control.Monad.Reader
import Control.Monad.State.Strict
import Control.Monad.Trans.Maybe
import Control.Monad.Writer

newtype Age = Age Int deriving stock Show deriving newtype (Eq, Ord, Num, Enum, Real, Integral, Read)
newtype Score = Score Int deriving newtype Show deriving (Semigroup, Monoid) via Sum Int
newtype Length = Length Double
deriving newtype instance Show Length

newtype App a = App (ReaderT Int (ExceptT String (StateT [Int] IO)) a)
  deriving (Functor, Applicative, Monad, MonadIO, MonadReader Int, MonadError String, MonadState [Int])

newtype Counting m a = Counting (StateT Int m a) deriving (Functor, Applicative, Monad, MonadTrans, MonadWriter w)

push :: (MonadReader Int m, MonadState [Int] m, MonadError String m) => m ()
push = do
  n <- ask
  when (n > 2) (throwError "too deep")
  modify (n :)
  local (+ 1) push

tick step = get >>= \n -> put (n + step) >> return n

main :: IO ()
main = do
  print (Age 7 `divMod` 2, [Age 1, 3 .. 6], read "12" :: Age, mconcat [Score 1, Score 2], Length 1.5)
  let App app = push `catchError` (liftIO . putStrLn) >> gets sum
  runStateT (runExceptT (runReaderT app 0)) [] >>= print
  let Counting counting = lift (tell "a") >> listen (Counting (tick 2) <* tell "b")
  print (runWriter (runStateT counting 1))
  print (runRWS (asks length >>= tick >> censor reverse (tell "xy")) "abc" 1)
  print (runCont (callCC (\exit -> mapM_ (\n -> when (n * n > 50) (exit n)) [1 ..] >> return 0)) id)
  print (runState (runMaybeT (tick 1 >> mzero `mplus` tick 5)) 0)
  print (take 3 (execWriter (mapM_ (tell . pure) [1 :: Int ..])) :: [Int])
