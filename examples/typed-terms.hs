-- A type checker for the lambda calculus that returns its evidence: a term whose Haskell type says
-- what its own type is. Which type that will be is not known until the check has run.

data Ty = Number | Ty :-> Ty
infixr 5 :->

data Unchecked = Lit Int | Var Int | Lam Ty Unchecked | App Unchecked Unchecked | Add Unchecked Unchecked

-- A type, known both to the program and to the compiler.
data Known (t :: Ty) where
  KNumber :: Known Number
  KArrow  :: Known a -> Known b -> Known (a :-> b)

data Index (context :: [Ty]) (t :: Ty) where
  Here  :: Index (t : context) t
  There :: Index context t -> Index (other : context) t

data Term (context :: [Ty]) (t :: Ty) where
  TLit :: Int -> Term context Number
  TVar :: Known t -> Index context t -> Term context t
  TLam :: Known a -> Term (a : context) b -> Term context (a :-> b)
  TApp :: Term context (a :-> b) -> Term context a -> Term context b
  TAdd :: Term context Number -> Term context Number -> Term context Number

-- Something for each variable in scope: its type while checking, and its value while running.
data Each f (context :: [Ty]) where
  None :: Each f '[]
  More :: f t -> Each f context -> Each f (t : context)

data Same (a :: Ty) (b :: Ty) where
  Refl :: Same a a

known :: Ty -> exists t. Known t
known Number = KNumber
known (a :-> b) = KArrow (known a) (known b)

same :: Known a -> Known b -> Maybe (Same a b)
same KNumber KNumber = Just Refl
same (KArrow a b) (KArrow c d) = do { Refl <- same a c; Refl <- same b d; return Refl }
same _ _ = Nothing

typeOf :: Term context t -> Known t
typeOf (TLit _) = KNumber
typeOf (TVar t _) = t
typeOf (TLam a body) = KArrow a (typeOf body)
typeOf (TApp f _) = case typeOf f of KArrow _ b -> b
typeOf (TAdd _ _) = KNumber

variable :: Int -> Each Known context -> Maybe (exists t. (Known t, Index context t))
variable _ None = Nothing
variable 0 (More t _) = Just (t, Here)
variable n (More _ outer) = do
  (t, index) <- variable (n - 1) outer
  return (t, There index)

check :: Each Known context -> Unchecked -> Maybe (exists t. Term context t)
check _ (Lit n) = Just (TLit n)
check context (Var n) = do
  (t, index) <- variable n context
  return (TVar t index)
check context (Lam ty body) = do
  checked <- check (More (known ty) context) body
  return (TLam (known ty) checked)
check context (App function argument) = do
  f <- check context function
  x <- check context argument
  KArrow wanted _ <- Just (typeOf f)
  Refl <- same wanted (typeOf x)
  return (TApp f x)
check context (Add left right) = do
  x <- check context left
  y <- check context right
  (KNumber, KNumber) <- Just (typeOf x, typeOf y)
  return (TAdd x y)

data Value (t :: Ty) where
  VNumber   :: Int -> Value Number
  VFunction :: (Value a -> Value b) -> Value (a :-> b)

-- No case here can fail.
run :: Each Value context -> Term context t -> Value t
run _ (TLit n) = VNumber n
run values (TVar _ index) = fetch index values
run values (TLam _ body) = VFunction (\x -> run (More x values) body)
run values (TApp f x) = case run values f of VFunction g -> g (run values x)
run values (TAdd x y) = case (run values x, run values y) of (VNumber a, VNumber b) -> VNumber (a + b)

fetch :: Index context t -> Each f context -> f t
fetch Here (More x _) = x
fetch (There index) (More _ outer) = fetch index outer

describe :: Unchecked -> String
describe unchecked = case check None unchecked of
  Nothing -> "ill typed"
  Just term -> case run None term of
    VNumber n -> show n
    VFunction _ -> "a function"

main :: IO ()
main = mapM_ (putStrLn . describe) [App (App twice double) (Lit 5), App twice double, App double twice]
  where
    twice = Lam (Number :-> Number) (Lam Number (App (Var 1) (App (Var 1) (Var 0))))
    double = Lam Number (Add (Var 0) (Var 0))
-- prints: 20
-- prints: a function
-- prints: ill typed
