module System.Info (os, compilerName) where

os, compilerName :: String
os = "linux"
compilerName = "sheer"
