module Data.Version (Version (..), showVersion, makeVersion) where

import Data.List (intercalate, sort)

data Version = Version { versionBranch :: [Int], versionTags :: [String] } deriving (Show, Read)

instance Eq Version where
  Version a xs == Version b ys = a == b && sort xs == sort ys

instance Ord Version where
  compare = comparing versionBranch

showVersion :: Version -> String
showVersion (Version branch tags) = intercalate "-" (intercalate "." (map show branch) : tags)

makeVersion :: [Int] -> Version
makeVersion branch = Version branch []
