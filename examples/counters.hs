-- Counters with a hidden representation. The same call hides the same type wherever it is
-- written, so a `let` may be inlined, and naming the hidden type does not make the call.

data Counter a = Counter { zero :: a, next :: a -> a, toInt :: a -> Int }

counter :: String -> exists a. Counter a
counter "tally" = Counter "" ('|' :) length
counter "down" = Counter 0 pred negate
counter other = error ("there is no counter called " ++ other)

named, inlined :: Int
named = let c = counter "tally" in toInt c (next c (zero c))
inlined = toInt (counter "tally") (next (counter "tally") (zero (counter "tally")))

-- With no signature, the type is inferred: `String -> exists a. ([a], a -> Int)`.
states kind = (iterate (next c) (zero c), toInt c)
  where c = counter kind

main :: IO ()
main = do
  print (named, inlined)
-- prints: (1,1)
  let (all, readOut) = states "down"
  print (map readOut (take 4 all))
-- prints: [0,1,2,3]
  print (length [zero (counter "broken"), zero (counter "broken")])
-- prints: 2
