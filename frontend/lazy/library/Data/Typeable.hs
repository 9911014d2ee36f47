module Data.Typeable (Typeable, TypeRep, typeOf, typeRep, showsTypeRep, cast, Proxy (..), (:~:) (..)) where

import Data.Proxy
import Data.Type.Equality

data TypeRep = forall a. Typeable a => TypeRep (TypeTag a)

instance Eq TypeRep where
  TypeRep (_ :: TypeTag a) == TypeRep (_ :: TypeTag b) = isJust (cast (undefined :: a) :: Maybe b)

instance Ord TypeRep where
  compare = comparing show

instance Show TypeRep where
  showsPrec d (TypeRep (TypeTag _ text)) = showParen (d > 9 && isApplied) (showString name)
    where
      name = unpack text
      isApplied = ' ' `elem` name && head name `notElem` "(["

typeOf :: forall a. Typeable a => a -> TypeRep
typeOf _ = TypeRep (typeTag @a)

typeRep :: forall proxy a. Typeable a => proxy a -> TypeRep
typeRep _ = TypeRep (typeTag @a)

showsTypeRep :: TypeRep -> ShowS
showsTypeRep = shows
