-- A list of things that have nothing in common but a class. Each element is packed with its
-- dictionary where the list is written, and opened where it is used.

class Pretty a where
  pretty :: a -> [String]

data Order = Order { item :: String, quantity :: Int }
newtype Client = Client String
data Status = Packed | Shipped deriving Show

instance Pretty Order where
  pretty order = [show (quantity order) ++ " of " ++ item order]

instance Pretty Client where
  pretty (Client name) = ["for " ++ name]

instance Pretty Status where
  pretty status = [show status]

instance Pretty a => Pretty [a] where
  pretty = map ("- " ++) . concatMap pretty

stacked :: [exists a. Pretty a /\ a] -> [String]
stacked [] = []
stacked (x : rest) = pretty x ++ stacked rest

main :: IO ()
main = mapM_ putStrLn (stacked [[Order "rope" 2, Order "tar" 1], Client "the harbour", Shipped])
-- prints: - 2 of rope
-- prints: - 1 of tar
-- prints: for the harbour
-- prints: Shipped
