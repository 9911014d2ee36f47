-- Each group needs the rules that it names, from "Type Inference for First-Class Existential Types".
choose :: Bool -> exists b. (b, b -> Int)
choose True = (1 :: Int, (+ 1))
choose False = ("four", length)

-- GEN skolemises the universals, and then guesses the witnesses.
generic :: forall a. a -> exists b c. (b, b -> c, c -> a)
generic x = ([x], reverse, head)

-- IEXIST: two openings of one expression have one type.
reopened = snd (choose True) (fst (choose True))

-- IABS packs what mentions the parameter, and gives equal projections one variable.
swapped = \b -> (snd (choose b), fst (choose b))

-- CABS takes a parameter's type from the signature, and uses GEN on the body.
ranked :: (forall a. a -> a) -> forall c. c -> exists b. (b, b -> c)
ranked = \f -> \c -> f (f c, f)

-- LET generalises, and its variable leaves the type by substitution.
leaving = snd (choose False) (let b = False; same x = x in same (fst (choose b)) `const` same 'x')

-- Theorem 7.5: a `let` may be inlined.
named = let p = choose False in snd p (fst p)
inlined = snd (choose False) (fst (choose False))

-- H-ANN and H-INFER: a head that is not a variable.
annotated = (\(x, f) -> f x) (('a', fromEnum) :: exists b. (b, b -> Int))

-- ITYARG takes a type that IALL would have guessed, which may be a quantified one.
packages = length @[] @(exists b. (b, b -> Int)) [choose True, choose False]

-- GENIMPREDICATIVE: a witness that is a polytype.
identities :: [forall a. a -> a]
identities = [id, \x -> x]

hidden :: exists b. ([b], [b] -> Int)
hidden = (identities, length)

-- GENQUALIFIED, IWANTED and IGIVEN.
labelled :: Show a => a -> exists b. Show b /\ b
labelled x = (x, [x])

-- Theorem 7.3: a program with no annotation keeps its type.
compose f g x = f (g x)

main :: IO ()
main = do
  let (start, step, finish) = generic 'g'
  print (finish (step start))
  print (reopened, fst (swapped False) (snd (swapped False)), leaving, named, inlined, annotated)
  print (snd (ranked id 'r') (fst (ranked id 'r')), packages, snd hidden (fst hidden))
  print (labelled True)
  print (compose not even 1, compose succ pred 'c')
