(* Stresses the library: size words are written to a buffer, split, counted in a table and a map, and sorted. *)
let size = int_of_string Sys.argv.(1)
module Counts = Map.Make (String)

let () =
  let buffer = Buffer.create 16 and seed = ref 1 in
  for _ = 1 to size do
    seed := !seed * 48271 mod 2147483647;
    Buffer.add_string buffer ("w" ^ string_of_int (!seed mod 200 * (!seed mod 199)));
    Buffer.add_char buffer ' '
  done;
  let words = String.split_on_char ' ' (Buffer.contents buffer) in
  let table = Hashtbl.create 16 in
  List.iter (fun w -> Hashtbl.replace table w (1 + Option.value (Hashtbl.find_opt table w) ~default:0)) words;
  let counts = List.fold_left (fun m w -> Counts.add w (1 + Option.value (Counts.find_opt w m) ~default:0) m) Counts.empty words in
  print_endline (string_of_int (Hashtbl.length table));
  print_endline (string_of_int (Counts.fold (fun w n sum -> sum + n * String.length w) counts 0));
  print_endline (List.nth (List.sort String.compare words) (size / 2))
