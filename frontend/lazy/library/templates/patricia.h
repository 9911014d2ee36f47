-- The macros that make the templates of maps and sets those of `Data.IntMap` and `Data.IntSet`.
#define MAP(k, a) IntMap a
#define SET(k) Tree.IntSet
#define KEY(k) Int
#define FUNCTOR IntMap
#define KEYS(class)
#define EQ(k)
#define ORD(k)
#define NAME "IntMap"
#define ABSENT(k) ("IntMap.!: key " ++ show k ++ " is not an element of the map")
#define UPDATED(new, old) old
