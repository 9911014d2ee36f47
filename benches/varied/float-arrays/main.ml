(* Stresses arrays of floats: a product of matrices, and a heat equation by relaxation. *)
let size = int_of_string Sys.argv.(1)
let matrix f = Array.init size (fun i -> Array.init size (fun j -> f i j))

let product a b =
  matrix (fun i j ->
    let sum = ref 0.0 and row = a.(i) in
    for k = 0 to size - 1 do sum := !sum +. row.(k) *. b.(k).(j) done;
    !sum)

let relax (grid : float array array) =
  for i = 1 to size - 2 do
    let above = grid.(i - 1) and row = grid.(i) and below = grid.(i + 1) in
    for j = 1 to size - 2 do row.(j) <- 0.25 *. (above.(j) +. below.(j) +. row.(j + 1) +. row.(j - 1)) done
  done

let total m = Array.fold_left (Array.fold_left ( +. )) 0.0 m

let () =
  let a = matrix (fun i j -> float_of_int ((i * j) mod 7) /. 8.0) in
  let square = product (product a a) a in
  print_endline (string_of_int (int_of_float (total square)));
  for _ = 1 to 100 do relax square done;
  print_endline (string_of_int (int_of_float (total square /. 1000.0)))
