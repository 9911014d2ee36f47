-- Names of the library that few programs use.
import Data.Bifoldable
import Data.Bitraversable
import Data.Bits
import Data.Functor.Contravariant
import Data.List.NonEmpty (NonEmpty (..), groupAllWith1, groupWith1)
import Data.Ord
import Data.Semigroup
import qualified Data.Sequence as Seq
import Data.Word
import Numeric
import System.Directory

main = do
  let pair = (3, 5) :: (Int, Int)
  print (bisum pair, biproduct pair, bimaximum pair, biminimum pair, bilength pair, binull pair, bielem 5 pair, binotElem 5 pair)
  print (bifoldl' (-) (*) 1 pair, bifoldr' (-) (*) 1 pair, bifoldl1 (-) pair, bifoldr1 (-) pair, bifind (> 3) pair)
  print (bimaximumBy (comparing Down) pair, biminimumBy (comparing Down) pair, biany even odd pair, biall even odd pair)
  print (biconcat ("a", "b"), biconcatMap show show pair, biand (True, False), bior (True, False), biasum (Nothing, Just 'x'))
  bifoldlM (\z x -> z + x <$ print x) (\z y -> z * y <$ print y) 1 pair >>= print
  bifoldrM (\x z -> z + x <$ print x) (\y z -> z * y <$ print y) 1 pair >>= print
  bifor_ pair print (print . negate) >> bisequence_ (putStr "a", putStrLn "b")
  print (bifor pair Just (Just . show), bimapDefault succ show pair, bifoldMapDefault show show pair)
  putStrLn (unwords [showHex (byteSwap16 0x1234) "", showHex (byteSwap32 0x12345678) "", showHex (byteSwap64 0x0123456789ABCDEF) ""])
  print (bitReverse8 0x13, bitReverse16 0x1234, bitReverse32 0x12345678, bitReverse64 0x0123456789ABCDEF)
  print (bitDefault 4 :: Int, testBitDefault (5 :: Int) 1, popCountDefault (-1 :: Word8))
  print (Min (Arg 2 'a') <> Min (Arg 1 'b') :: ArgMin Int Char, appEndo (diff "a") "b", take 5 (cycle1 "xy"))
  print (groupWith1 even (1 :| [3, 2, 5 :: Int]), groupAllWith1 even (1 :| [3, 2, 5 :: Int]))
  let xs = Seq.fromList "abc" in print (Seq.zip4 xs xs (Seq.drop 1 xs) xs)
  print (getEquivalence ((defaultEquivalence >$$< length) <> comparisonEquivalence mempty) "a" "b")
  print (map (getPredicate (Predicate even <> Predicate (> 2))) [2, 3, 4 :: Int], getComparison (defaultComparison $< 'a') 1 2)
  withCurrentDirectory "/" getCurrentDirectory >>= putStrLn
