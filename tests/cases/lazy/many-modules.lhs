A program of several modules. This one is literate, and needs the preprocessor without saying so.

> module Main (main) where
> import qualified Shapes.All as S
> import Shapes.All (Shape (..), hidden)
> import Shapes.Internal.Square ()

#include "Shapes/sizes.h"

\begin{code}
  main :: IO ()
  main = do
#if SIDE > 2 && !defined(SMALL)
    print (area (S.square SIDE), S.side (S.square TWICE(SIDE)))
#else
    this is no Haskell "
#endif
    mapM_ (\shape -> putStrLn (S.scaled shape)) hidden
\end{code}
