module Text.PrettyPrint.HughesPJ
  ( Doc, char, text, ptext, sizedText, zeroWidthText, int, integer, float, double, rational, semi, comma,
    colon, space, equals, lparen, rparen, lbrack, rbrack, lbrace, rbrace, parens, brackets, braces, quotes,
    doubleQuotes, empty, (<>), (<+>), hcat, hsep, ($$), ($+$), vcat, sep, cat, fsep, fcat, nest, hang,
    punctuate, isEmpty, render, Style (..), style, renderStyle, Mode (..), maybeParens, maybeBrackets,
    maybeBraces, maybeQuotes, maybeDoubleQuotes, TextDetails (..), fullRender, txtPrinter
  ) where

import Layouts

infixl 6 <>, <+>
infixl 5 $$, $+$

instance Semigroup Doc where (<>) = (<>)
instance Monoid Doc where mempty = Empty
instance IsString Doc where fromString = text
instance Eq Doc where (==) = (==) `on` render
instance Show Doc where showsPrec _ doc rest = fullRender PageMode 100 1.5 txtPrinter rest doc

data Style = Style { mode :: Mode, lineLength :: Int, ribbonsPerLine :: Float } deriving (Eq, Show)

data Mode = PageMode | ZigZagMode | LeftMode | OneLineMode deriving (Eq, Show)

style :: Style
style = Style PageMode 100 1.5

render :: Doc -> String
render = show

renderStyle :: Style -> Doc -> String
renderStyle (Style how page ribbons) = fullRender how page ribbons txtPrinter ""

txtPrinter :: TextDetails -> String -> String
txtPrinter = \case { Chr c -> (c :); Str s -> (s ++); PStr s -> (s ++) }

fullRender :: Mode -> Int -> Float -> (TextDetails -> a -> a) -> a -> Doc -> a
fullRender how page ribbons put end = case how of
    PageMode -> display Nothing put end . best page ribbon . normal
    ZigZagMode -> display (Just (page - ribbon)) put end . best maxBound ribbon . normal
    LeftMode -> unindented '\n' longest put end . normal
    OneLineMode -> unindented ' ' (\_ shortest -> shortest) put end . normal
  where
    ribbon = round (fromIntegral page / ribbons)
    longest left right = if fits maxBound (best maxBound maxBound left) then left else right

empty, semi, comma, colon, space, equals, lparen, rparen, lbrack, rbrack, lbrace, rbrace :: Doc
empty = Empty
semi = char ';'
comma = char ','
colon = char ':'
space = char ' '
equals = char '='
lparen = char '('
rparen = char ')'
lbrack = char '['
rbrack = char ']'
lbrace = char '{'
rbrace = char '}'

char :: Char -> Doc
char c = Text 1 (Chr c) Empty

text, ptext, zeroWidthText :: String -> Doc
text s = sizedText (length s) s
ptext s = Text (length s) (PStr s) Empty
zeroWidthText = sizedText 0

sizedText :: Int -> String -> Doc
sizedText n s = Text n (Str s) Empty

int :: Int -> Doc
int = text . show

integer :: Integer -> Doc
integer = text . show

float :: Float -> Doc
float = text . show

double :: Double -> Doc
double = text . show

rational :: Rational -> Doc
rational = text . show

parens, brackets, braces, quotes, doubleQuotes :: Doc -> Doc
parens doc = lparen <> doc <> rparen
brackets doc = lbrack <> doc <> rbrack
braces doc = lbrace <> doc <> rbrace
quotes doc = char '\'' <> doc <> char '\''
doubleQuotes doc = char '"' <> doc <> char '"'

maybeParens, maybeBrackets, maybeBraces, maybeQuotes, maybeDoubleQuotes :: Bool -> Doc -> Doc
maybeParens = bool id parens
maybeBrackets = bool id brackets
maybeBraces = bool id braces
maybeQuotes = bool id quotes
maybeDoubleQuotes = bool id doubleQuotes

(<>), (<+>), ($$), ($+$) :: Doc -> Doc -> Doc
(<>) = unlessEmpty (`Beside` False)
(<+>) = unlessEmpty (`Beside` True)
($$) = unlessEmpty (`Above` False)
($+$) = unlessEmpty (`Above` True)

unlessEmpty :: (Doc -> Doc -> Doc) -> Doc -> Doc -> Doc
unlessEmpty _ first Empty = first
unlessEmpty _ Empty second = second
unlessEmpty compose first second = compose first second

hcat, hsep, vcat, sep, cat, fsep, fcat :: [Doc] -> Doc
hcat = chain (`Beside` False)
hsep = chain (`Beside` True)
vcat = chain (`Above` False)
sep = joined (separated True)
cat = joined (separated False)
fsep = joined (filled True)
fcat = joined (filled False)

nest :: Int -> Doc -> Doc
nest k doc = nested k (normal doc)

hang :: Doc -> Int -> Doc -> Doc
hang first k second = sep [first, nest k second]

punctuate :: Doc -> [Doc] -> [Doc]
punctuate mark (doc : others@(_ : _)) = (doc <> mark) : punctuate mark others
punctuate _ short = short
