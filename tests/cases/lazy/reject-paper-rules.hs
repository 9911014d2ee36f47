-- error at line 8
-- What the paper's rules refuse. Each binding has one error.
choose :: Bool -> exists b. (b, b -> Int)
choose True = (1 :: Int, (+ 1))
choose False = ("four", length)

-- Types are equal by syntax, and not by reduction.
reduced = snd (choose True) (fst (choose ((\y -> y) True)))

-- GEN keeps a universal abstract.
rigid :: forall a. a -> exists b. (b, b -> a)
rigid _ = ('x', id)

-- The arrow is invariant.
opened :: Bool -> (Int, Int -> Int)
opened = choose

-- Section 9.1: two branches have no principal existential type.
unguided b = if b then ('1', \y -> fromEnum (y :: Char)) else (True, \_ -> 1)

main :: IO ()
main = pure ()
