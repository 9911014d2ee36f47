//! A session in a real editor. `neovim.lua` has its steps.

use std::process::Command;

use crate::client::{Client, checked_in};
use crate::machine::installed;

#[test]
fn neovim_sees_an_error_hovers_jumps_and_renames() {
    if !installed("nvim") {
        return;
    }
    let shapes = ";; The area of a square.\r\narea (side : int) = side * side;\r\n";
    let main = "Shapes = import \"lib/shapes.r1ml\";\ndo printLine (\"😀 \" ++ Int.toText (Shapes.area 3));\n";
    let other = "include import \"lib/shapes.r1ml\";\nunit = {area};\n";
    let script = checked_in("tests/editor/neovim.lua");
    let files = [
        ("lib/shapes.r1ml", shapes),
        ("main.r1ml", main),
        ("other.r1ml", other),
        ("session.lua", &script),
    ];
    let project = Client::new(&files);
    let session = Command::new("timeout")
        .args([
            "120",
            "nvim",
            "--headless",
            "--clean",
            "-n",
            "-c",
            "luafile session.lua",
        ])
        .current_dir(project.folder.path())
        .env("SHEER", env!("CARGO_BIN_EXE_sheer"))
        .envs(["XDG_CACHE_HOME", "XDG_STATE_HOME"].map(|name| (name, project.path(".neovim"))))
        .output()
        .unwrap();
    assert!(
        session.status.success(),
        "{}",
        String::from_utf8_lossy(&session.stderr)
    );
    assert_eq!(
        project.text("lib/shapes.r1ml"),
        shapes.replace("area (", "surface (")
    );
    assert_eq!(project.text("main.r1ml"), main.replace(".area", ".surface"));
    assert_eq!(
        project.text("other.r1ml"),
        other.replace("{area}", "{area = surface}")
    );
    let mut run = Command::new(env!("CARGO_BIN_EXE_sheer"));
    assert_eq!(
        run.arg("eval")
            .arg(project.path("main.r1ml"))
            .output()
            .unwrap()
            .stdout,
        "😀 9\n".as_bytes()
    );
}
