module Data.Functor.Const (Const (..)) where

import Control.Applicative
