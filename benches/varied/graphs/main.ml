(* Stresses mutation of old objects: shortest paths with a pairing heap, and union-find, on a graph of records. *)
let size = int_of_string Sys.argv.(1)
type node = { id : int; mutable edges : (int * node) list; mutable distance : int; mutable parent : node option }
type heap = Empty | Heap of int * node * heap list

let meld a b =
  match a, b with
  | Empty, h | h, Empty -> h
  | Heap (x, n, hs), Heap (y, m, gs) -> if x <= y then Heap (x, n, b :: hs) else Heap (y, m, a :: gs)
let rec pairs = function [] -> Empty | [h] -> h | a :: b :: rest -> meld (meld a b) (pairs rest)

let seed = ref 1
let random limit = seed := !seed * 48271 mod 2147483647; !seed mod limit
let nodes = Array.init size (fun id -> { id; edges = []; distance = 0; parent = None })

let rec settle = function
  | Empty -> ()
  | Heap (d, n, rest) ->
    let relax h (w, m) = if d + w < m.distance then (m.distance <- d + w; meld (Heap (d + w, m, [])) h) else h in
    settle (if d > n.distance then pairs rest else List.fold_left relax (pairs rest) n.edges)

let rec root n = match n.parent with None -> n | Some p -> let r = root p in n.parent <- Some r; r

let () =
  Array.iter (fun n -> for _ = 1 to 5 do let w = 1 + random 100 in n.edges <- (w, nodes.(random size)) :: n.edges done) nodes;
  for round = 0 to 9 do
    Array.iter (fun n -> n.distance <- 1000000; n.parent <- None) nodes;
    nodes.(round).distance <- 0;
    settle (Heap (0, nodes.(round), []));
    let join n (w, m) = if w < 10 + round then let a = root n and b = root m in if a.id <> b.id then a.parent <- Some b in
    Array.iter (fun n -> List.iter (join n) n.edges) nodes;
    print_endline (string_of_int (Array.fold_left (fun sum n -> sum + n.distance + (root n).id) 0 nodes))
  done
