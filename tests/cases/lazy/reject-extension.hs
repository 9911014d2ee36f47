-- error at line 2: it would change what literals mean
{-# LANGUAGE OverloadedStrings #-}
main = putStrLn "x"
