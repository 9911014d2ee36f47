//! Programs on the host that keeps its files in memory.

use sheer_core::eval::{self, Ending, Limits, MemoryHost};

use crate::accepted;

#[test]
fn streams_and_directories_stay_in_memory() {
    let checked = accepted(
        r#"do #make_directory "d"
           let file = #stream_open "d/a" 3
           do #stream_write file "one\ntwo\n"
           do #stream_seek file 4 0
           do #print_text (#stream_read_line file)
           do #stream_close file
           do #rename_file "d/a" "d/b"
           do #print_text (#array_get [Text] (#list_directory "d") 0)
           do #print_int (#file_size "d/b")
           do try #remove_directory "d" with _ => #print_int (#io_errno {})
           do try #remove_file "d/a" with e => if e is #Io with why then #print_text why else {}
           do #stream_write (#stream_open "log" 2) "unclosed""#,
    );
    let mut host = MemoryHost::default();
    let ending = eval::run(&checked, &mut host, Limits::default()).ending;
    assert!(matches!(ending, Ending::Exit(0)), "{ending:?}");
    let printed = String::from_utf8_lossy(&host.output);
    assert_eq!(printed, "two\nb839d/a: No such file or directory");
    assert_eq!(host.files[&b"d/b"[..]], b"one\ntwo\n");
    assert_eq!(host.files[&b"log"[..]], b"unclosed");
}

#[test]
fn an_endless_loop_stops_at_the_limit_of_steps() {
    let checked =
        accepted("do join rec again : {} = let _ = #print_int 1 in jump again in jump again");
    let mut host = MemoryHost::default();
    eval::run_for(&checked, &mut host, Limits::default(), 1000);
    assert!((10..1000).contains(&host.output.len()));
}
