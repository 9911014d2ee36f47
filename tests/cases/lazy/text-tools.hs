-- Parsers, the pretty printer, arrows, and the properties of characters.
import Control.Arrow hiding ((+++))
import Control.DeepSeq
import Data.Char
import qualified Data.List.NonEmpty as NonEmpty
import Data.Semigroup (sconcat)
import Text.ParserCombinators.ReadP
import qualified Text.PrettyPrint as P
import Text.Read (Lexeme (Ident), Read (readPrec), lexP, parens, prec, step)
import qualified Text.Read as Read

data Term = Leaf Int | Call String [Term]

instance Read Term where
  readPrec = parens (Read.choice [Leaf <$> step readPrec, prec 10 (do { Ident f <- lexP; Call f <$> step readPrec })])

pretty :: ([P.Doc] -> P.Doc) -> Term -> P.Doc
pretty _ (Leaf n) = P.int n
pretty join (Call f terms) = P.hang (P.text f) 2 (P.brackets (join (P.punctuate P.comma (map (pretty join) terms))))

total :: ReadP Int
total = chainl1 (between (char '(') (char ')') total <++ (read <$> munch1 isDigit)) (choice [(-) <$ char '-', (+) <$ char '+'])

main :: IO ()
main = do
  let term = read "f [100, (g [1,2,3,4,5,6,7,8,9]), long [h [], 20000]]"
  mapM_ (\join -> putStrLn (P.renderStyle P.style { P.lineLength = 26 } (pretty join term))) [P.sep, P.fsep, P.cat]
  print (P.text "a" P.$$ P.nest 3 (P.text "b") P.$+$ P.nest 5 (P.text "c") P.<+> P.vcat [P.char 'd', P.empty, P.char 'e'])
  print (readP_to_S total "9-(2+3)-1", readP_to_S (gather (many (satisfy isAlpha)) <* skipSpaces) "ab c")
  print (((succ *** show) >>> (fst &&& length . snd)) (1, "x"), runKleisli (Kleisli (\n -> [n, -n]) >>> arr (* 2)) 3)
  print (force (sconcat (NonEmpty.group1 (NonEmpty.fromList "aab"))))
  print [(generalCategory c, toUpper c, toLower c, toTitle c, isAlphaNum c, isPrint c) | c <- "\xDF\x1C5\x1F80\x10400\x663\xE000"]
