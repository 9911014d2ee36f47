import qualified Data.List as List

newtype Ordered graph a b = Ordered (graph a b) deriving (Eq, Show)

main = print (Ordered (1, 'c'), Ordered (Left 1) == Ordered (Right 'c'), 1 List.: [])
