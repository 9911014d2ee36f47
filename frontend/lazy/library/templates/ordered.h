-- The macros that make the templates of maps and sets those of `Data.Map` and `Data.Set`.
#define MAP(k, a) Map k a
#define SET(k) Tree.Set k
#define KEY(k) k
#define FUNCTOR (Map k)
#define KEYS(class) class k =>
#define EQ(k) Eq k =>
#define ORD(k) Ord k =>
#define NAME "Map"
#define ABSENT(key) "Map.!: given key is not an element in the map"
#define UPDATED(new, old) new <|> old
