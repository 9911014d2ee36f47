-- Each costly call has constant arguments once a small function is inlined, and is made just once.
import Control.Monad
import System.Environment

orderings :: [Int] -> [[Int]]
orderings [] = [[]]
orderings xs = [x : rest | x <- xs, rest <- orderings (filter (/= x) xs)]

rounds :: [Int] -> [Int]
rounds [] = []
rounds xs = length (orderings xs) : rounds (tail xs)

report :: String -> String
report input = concatMap show (rounds (players input))
  where
    players "few" = [1, 2]
    players ('+' : _) = reverse [1, 2, 3]
    players _ = [1, 2, 3, 4, 5, 6]

score :: Int -> Int -> Int
score size k = length (orderings [1 .. size]) + k

main = do
  arguments <- getArgs
  print (sum [length (report (show n ++ concat arguments)) | n <- [1 .. 2000]])
  mapM_ (putStrLn . report) ["few", "+", ""]
  print (sum (map (score 6) [1 .. 2000]))
