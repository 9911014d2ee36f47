-- What was printed before a failure arrives, and the message names the place.
name :: Int -> String
name 1 = "one"

main :: IO ()
main = mapM_ (putStrLn . name) [1, 2, 3]
