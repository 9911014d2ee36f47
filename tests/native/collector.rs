//! The collector's work follows what the program does, as its own counts show.

use std::process::Command;

use crate::project::{Project, Run, errors};

const MIB: u64 = 1 << 20;

#[test]
fn deep_recursion_does_not_rescan_old_frames() {
    // Without the optimiser, `map` really recurses, and allocates on the way down and up.
    let project = Project::sized(
        "xs = List.map (fun n => (n, n)) (List.init size (fun n => n));
         do printLine (Int.toText (List.foldLeft (fun sum (a, b) => sum + a + b) 0 xs));",
    );
    let executable = project.build(&["-O0"]);
    for size in [1_000_000, 10_000_000] {
        let run = Run::of(Command::new(&executable).arg(size.to_string()));
        assert_eq!(run.output, format!("{}\n", size * (size - 1)));
        assert!(run.count("minor_collections") > 5);
        assert!(run.count("frames_scanned") <= 2 * size + 100 * run.count("minor_collections"));
    }
}

#[test]
fn a_raise_may_jump_over_frames_that_the_collector_has_marked() {
    let project = Project::sized(
        "exception Bottom (list int);
         down (n : int) (xs : list int) : int = if n == 0 then raise (Bottom xs) else n + down (n - 1) (n :: xs);
         attempt (depth : int) : int =
           if depth == 0 then 0
           else
             let mine = [depth]; got = try down (depth * 7) mine with | Bottom xs => List.length xs end in
             attempt (depth - 1) + got + List.nth mine 0;
         do printLine (Int.toText (attempt size));",
    );
    for level in ["-O0", "-O1"] {
        project.on_each_target(&[level], |command| {
            let run = Run::of(command.arg("100").env("SHEER_GC_STRESS", "1"));
            assert_eq!(run.output, format!("{}\n", 8 * 5050 + 100));
        });
    }
}

#[test]
fn recursion_that_is_unwound_again_and_again_keeps_its_pages() {
    let run = Project::sized(
        "exception Bottom (list int);
         down (n : int) (xs : list int) : int =
           if n == 0 then raise (Bottom xs) else down (n - 1) (n :: xs) + List.length xs;
         total = ref 0;
         do Int.iter 0 12 (fun _ => total := !total + try down size [] with | Bottom xs => List.nth xs 0 end);
         do printLine (Int.toText !total);",
    )
    .run(2_000_000);
    assert_eq!(run.output, "12\n");
    assert!(run.count("major_collections") > 2);
    assert!(run.count("frames_scanned") <= 12 * 2_000_000);
    assert!(run.count("released_bytes") < run.count("promoted_bytes") / 10);
}

#[test]
fn major_collections_wait_until_a_recursion_is_unwound() {
    for bottom in ["raise (Bottom xs)", "List.nth xs 0"] {
        let project = Project::sized(&format!(
            "exception Bottom (list int);
             down (n : int) (xs : list int) : int =
               if n == 0 then {bottom} else Int.min (down (n - 1) (n :: xs)) (List.nth xs 0);
             total = ref 0;
             do Int.iter 0 12 (fun _ => total := !total + try down size [1] with | Bottom xs => List.nth xs 0 end);
             do printLine (Int.toText !total);",
        ));
        for size in [1_000_000, 3_000_000] {
            let run = project.run(size);
            assert_eq!(run.output, "12\n");
            assert!(run.count("promoted_bytes") > 12 * size);
            assert!(run.count("marked_bytes") < run.count("promoted_bytes") / 4);
        }
    }
}

#[test]
fn a_nursery_that_all_survives_retreats_and_comes_back() {
    // The list is all kept. The windows each fill 4.8 MB, and are dead by the time of the next.
    let project = |windows: u64| {
        Project::sized(&format!(
            "kept = List.init size (fun i => i);
             window = Array.make 1 [];
             do Int.iter 0 {windows} (fun i => Array.set window 0 (List.init 200000 (fun j => i + j)));
             do printLine (Int.toText (List.length kept + List.length (Array.get window 0)));",
        ))
    };
    let alone = project(0).run(4_000_000);
    assert_eq!(alone.output, "4000000\n");
    assert!(alone.count("minor_collections") > alone.count("allocated_bytes") / (6 * MIB));
    let followed = project(400).run(4_000_000);
    assert_eq!(followed.output, "4200000\n");
    assert!(followed.count("promoted_bytes") < followed.count("allocated_bytes") / 2);
}

#[test]
fn a_large_text_that_grows_reuses_its_mappings() {
    let run = Project::sized(
        "text = ref (Bytes.toText (Bytes.make 500000));
         do Int.iter 0 size (fun _ => text := !text ++ \"0123456789abcdefghijklmnopqrstuvwxyz\");
         do printLine (Text.sub !text (Text.length !text - 40) 6);",
    )
    .run(2000);
    assert_eq!(run.output, "wxyz01\n");
    assert!(run.count("large_mapped_bytes") < run.count("allocated_bytes") / 20);
}

#[test]
fn collections_follow_the_bytes_allocated() {
    let run = Project::sized(
        "last = ref (Array.make 1 [0]);
         do Int.iter 0 size (fun i => last := Array.make 300 [i]);
         do printLine (Int.toText (List.nth (Array.get !last 299) 0));",
    )
    .run(100_000);
    assert_eq!(run.output, "99999\n");
    assert!(run.count("minor_collections") <= run.count("allocated_bytes") / (MIB / 4));
}

#[test]
fn the_work_of_the_barrier_follows_the_writes() {
    let run = Project::sized(
        "slots = Array.make 10000000 [];
         do Int.iter 0 size (fun i => Array.set slots (i * 7919 % 10000000) [i]);
         do printLine (Int.toText (Array.foldLeft (List.foldLeft (fun a b => a + b)) 0 slots));",
    )
    .run(200_000);
    assert_eq!(run.output, "19999900000\n");
    assert!((100_000..=200_010).contains(&run.count("slots_remembered")));
}

#[test]
fn the_work_for_fresh_values_all_over_an_old_array_is_linear() {
    let project = Project::sized(
        "slots = Array.make size (0, 0);
         do Int.iter 0 (5 * size) (fun i => Array.set slots (i * 7919 % size) (i, i));
         do printLine (Int.toText (Array.foldLeft (fun sum (a, b) => sum + a - b) size slots));",
    );
    for size in [100_000, 1_000_000] {
        let run = project.run(size);
        assert_eq!(run.output, format!("{size}\n"));
        assert!(run.count("slots_remembered") <= 5 * size);
        assert!(run.count("promoted_bytes") <= 5 * size * 24 + 1000);
        assert!(run.count("major_collections") <= 6);
    }
}

#[test]
fn writing_one_slot_for_ever_does_not_grow_the_remembered_set() {
    let run = Project::sized(
        "slots = Array.make 100000 [];
         young = [size];
         do Int.iter 0 size (fun i => Array.set slots 5 (if i % 2 == 1 then young else []));
         do printLine (Int.toText (List.length (List.init size (fun i => i)) + List.nth (Array.get slots 5) 0));",
    )
    .run(1_000_000);
    assert_eq!(run.output, "2000000\n");
    assert!(run.count("slots_remembered") < 20_000);
}

#[test]
fn a_closure_holds_only_what_it_uses() {
    let project = Project::sized(
        "make (n : int) : int -> int =
           let
             big = Array.make 131072 n;
             large (i : int) : int = if i == 0 then small 0 else Array.get big i;
             small (i : int) : int = n + i
           in
           if large 1 == n then small else large;
         kept = List.init size make;
         do printLine (Int.toText (List.foldLeft (fun sum f => sum + f 1) 0 kept));",
    );
    for level in ["-O0", "-O1"] {
        let run = Run::of(Command::new(project.build(&[level])).arg("1000"));
        assert_eq!(run.output, "500500\n");
        assert!(run.count("major_collections") > 0);
        assert!(run.count("max_live_bytes") < 10 * MIB);
    }
}

#[test]
fn the_heap_grows_and_shrinks_with_the_live_data() {
    let run = Project::sized(
        "numbers = List.init size (fun i => i);
         count (n : int) : int = if n == 0 then List.length numbers else count (n - 1) + 1;
         do printLine (Int.toText (count 2));
         churn (n : int) : () = if n > 0 then (Array.set (Array.make 100000 n) 0 0; churn (n - 1));
         do churn 400;
         last = Array.make 1 [];
         do Int.iter 0 (10 * size) (fun i => Array.set last 0 [i]);
         do printLine (Int.toText (List.length (Array.get last 0)));",
    )
    .run(4_000_000);
    assert_eq!(run.output, "4000002\n1\n");
    assert!(run.count("max_live_bytes") > 48 * MIB);
    assert!(run.count("final_heap_bytes") < 20 * MIB);
    assert!(run.count("released_bytes") > 32 * MIB);
}

#[test]
fn the_old_space_moves_when_it_outgrows_its_mapping() {
    let run = Project::sized(
        "table = Array.make 50000 [];
         do Int.iter 0 size (fun i => Array.set table (i % 50000) (i :: Array.get table (i % 50000)));
         do printLine (Int.toText (Array.foldLeft (List.foldLeft (fun a b => a + b)) 0 table));",
    )
    .run(20_000_000);
    assert_eq!(run.output, "199999990000000\n");
    assert!(run.count("max_live_bytes") > 200 * MIB);
}

#[test]
fn running_out_of_heap_is_reported_after_the_output() {
    let project = Project::sized(
        "do printLine \"before\";
         grow (xs : list int) : int = if List.isEmpty xs then 0 else grow (List.append (List.take 1 xs) xs);
         do printLine (Int.toText (if size == 0 then grow [1] else Array.length (Array.map (fun x => x) (Array.make size size))));",
    );
    for (size, limit, reason) in [
        ("0", "16M", "SHEER_HEAP_LIMIT"),
        ("3000000", "16M", "SHEER_HEAP_LIMIT"),
        ("4000000000000000000", "", "the system refused"),
    ] {
        project.on_each_target(&[], |command| {
            let output = command
                .arg(size)
                .env("SHEER_HEAP_LIMIT", limit)
                .output()
                .unwrap();
            assert_eq!(
                (output.status.code(), &output.stdout[..]),
                (Some(2), &b"before\n"[..])
            );
            assert!(
                errors(&output).starts_with("out of memory") && errors(&output).contains(reason)
            );
        });
    }
}
