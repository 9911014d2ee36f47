module Data.Map (module Maps) where

import Maps hiding (Tip, Bin, Set, bin, balance, link, linkMaybe, outweighs, combine, firstWhere, lastWhere)
