module GHC.Stack (HasCallStack) where

-- It is always satisfied, and carries no stack: `sheer build -g` gives traces.
class HasCallStack
instance HasCallStack
