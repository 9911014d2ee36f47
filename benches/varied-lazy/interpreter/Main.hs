-- Stresses a monad transformer: a small imperative language, run in StateT over Either.
import Control.Monad
import System.Environment (getArgs)

newtype StateT s m a = StateT { runStateT :: s -> m (a, s) }

instance Monad m => Functor (StateT s m) where
  fmap = liftM

instance Monad m => Applicative (StateT s m) where
  pure a = StateT (\s -> return (a, s))
  (<*>) = ap

instance Monad m => Monad (StateT s m) where
  m >>= k = StateT (\s -> runStateT m s >>= \(a, t) -> runStateT (k a) t)

data Expr = Number Int | Variable String | Add Expr Expr | Times Expr Expr | Modulo Expr Expr | Less Expr Expr
data Statement = Assign String Expr | While Expr [Statement] | When Expr [Statement]

type Store = [(String, Int)]
type Machine = StateT Store (Either String)

get :: Machine Store
get = StateT (\s -> Right (s, s))

put :: Store -> Machine ()
put s = StateT (\_ -> Right ((), s))

throw :: String -> Machine a
throw message = StateT (\_ -> Left message)

eval :: Expr -> Machine Int
eval (Number n) = return n
eval (Variable x) = get >>= maybe (throw ("unbound " ++ x)) return . lookup x
eval (Add a b) = (+) <$> eval a <*> eval b
eval (Times a b) = liftM2 (*) (eval a) (eval b)
eval (Modulo a b) = do { x <- eval a; y <- eval b; when (y == 0) (throw "zero"); return (x `mod` y) }
eval (Less a b) = do { x <- eval a; y <- eval b; return (if x < y then 1 else 0) }

update :: String -> Int -> Store -> Store
update x v [] = [(x, v)]
update x v (entry : rest) = if x == fst entry then (x, v) : rest else (entry :) $! update x v rest

execute :: Statement -> Machine ()
execute (Assign x e) = do { v <- eval e; store <- get; v `seq` put $! update x v store }
execute loop@(While test body) = execute (When test (body ++ [loop]))
execute (When test body) = eval test >>= \v -> when (v /= 0) (block body)

block :: [Statement] -> Machine ()
block [] = return ()
block [final] = execute final
block (first : rest) = execute first >> block rest

run :: Int -> [Either String Store]
run size = [snd <$> runStateT (block program) []]
  where
    (i, total) = (Variable "i", Variable "total")
    program =
      [ Assign "i" (Number 0), Assign "total" (Number 0)
      , While (Less i (Number size))
          [ When (Modulo i (Number 3)) [Assign "total" (Modulo (Add (Times total (Number 7)) i) (Number 1000003))]
          , Assign "i" (Add i (Number 1)) ] ]

main :: IO ()
main = getArgs >>= mapM_ print . run . read . head
