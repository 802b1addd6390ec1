//! Mistakes, and what is left on disk after them.

use std::process::Stdio;

use crate::Folder;

#[test]
fn mistakes_are_named() {
    let folder = Folder::new();
    folder.run("encode sample.png -o a.dds -f bc1");
    folder.write("short.dds", &folder.read("a.dds")[..1000]);
    folder.write("empty.png", b"");
    folder.write("a.gif", b"GIF89a");
    std::fs::create_dir_all(folder.path("folder/sample.ktx2")).unwrap();
    for (line, expected) in [
        ("encode sample.png -o b.dds -f bc7-srbg", "did you mean bc7-srgb?"),
        ("encode sample.png -o b.dds -f pvrtc2-2bpp", "pvrtc2-2bpp"),
        ("encode sample.png -o b.dds -f bc1 -e 10", "10"),
        ("encode sample.png -o b.dds -f bc1 --weights 1,1", "four numbers"),
        ("encode sample.png -o b.dds -f bc1 --weights 1,-1,1,1", "weight"),
        ("encode sample.png -o b.dds -f bc1 --swizzle xyzw", "xyzw"),
        ("encode sample.png -o b.dds -f bc1a --alpha-threshold 128", "128"),
        ("encode sample.png -o b.tga -f bc1", "must end in .ktx2, .ktx, .dds"),
        ("encode sample.png -o nowhere/b.dds -f bc1", "cannot write nowhere/b.dds"),
        ("encode sample.png -o folder -f bc1", "cannot write folder/sample.ktx2"),
        ("encode missing.png -o b.dds -f bc1", "cannot read missing.png"),
        ("encode empty.png -o b.dds -f bc1", "empty.png: the file is empty"),
        ("encode a.gif -o b.dds -f bc1", "this is a GIF image"),
        ("encode a.dds -o b.dds -f bc1 --max-bytes 1K", "limit for one load is 1024"),
        ("decode short.dds -o b.png", "short.dds: the file ends after 1000 bytes"),
        ("decode a.dds -o b.jpg", "must end in .png"),
        ("decode a.dds -o b.png --level 1", "no level 1"),
        ("decode a.dds -o b.png --rules nvidia", "nvidia"),
    ] {
        folder.refuse(line, expected);
    }
}

#[test]
fn an_old_output_is_replaced_rather_than_written_into() {
    let folder = Folder::new();
    folder.write("a.dds", b"old");
    std::fs::hard_link(folder.path("a.dds"), folder.path("link")).unwrap();
    folder.refuse("encode missing.png -o a.dds -f bc1", "missing.png");
    assert_eq!(folder.read("a.dds"), b"old");

    folder.run("encode sample.png -o a.dds -f bc1");
    assert_eq!(folder.read("link"), b"old");
    let permissions = |name| folder.path(name).metadata().unwrap().permissions();
    assert_eq!(permissions("a.dds"), permissions("link"));
}

#[test]
#[cfg(unix)]
fn an_output_keeps_its_link_and_permissions_and_may_be_a_pipe() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    folder.write("a.dds", b"old");
    std::fs::set_permissions(folder.path("a.dds"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("new.dds", folder.path("dangling.dds")).unwrap();
    folder.run("encode sample.png -o dangling.dds -f bc1");
    assert!(folder.path("dangling.dds").is_symlink() && folder.path("new.dds").is_file());
    symlink("a.dds", folder.path("link.dds")).unwrap();
    folder.run("encode sample.png -o link.dds -f bc1");
    assert!(folder.path("link.dds").is_symlink() && folder.read("a.dds").starts_with(b"DDS "));
    assert_eq!(folder.path("a.dds").metadata().unwrap().permissions().mode() & 0o777, 0o640);

    let made = std::process::Command::new("mkfifo").arg(folder.path("pipe.dds")).status();
    assert!(made.unwrap().success());
    let mut writer = folder.command("convert a.dds -o pipe.dds").spawn().unwrap();
    assert_eq!(folder.read("pipe.dds"), folder.read("a.dds"));
    assert!(writer.wait().unwrap().success() && !folder.path("pipe.dds").is_file());
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let folder = Folder::new();
    folder.run("encode sample.png -o a.dds -f bc1");
    for line in [
        "formats",
        "formats --json",
        "info a.dds",
        "--help",
        "completions zsh",
        "convert a.dds -o -",
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let output = folder.command(line).stdout(closed).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
}

/// Past a limit on the size of files, a write kills the process, or fails as on a full disk if that is ignored.
#[cfg(unix)]
#[test]
fn a_full_disk_or_a_killed_process_leaves_the_old_output_whole() {
    let folder = Folder::new();
    folder.write("a.dds", b"old");
    for (trap, code) in [("trap '' XFSZ", Some(1)), (":", None)] {
        let script = format!(
            "{trap}; ulimit -c 0; ulimit -f 8; exec \"$0\" encode sample.png -o a.dds -f rgba8"
        );
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_texblock")])
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        assert_eq!((output.status.code(), &folder.read("a.dds")[..]), (code, &b"old"[..]));
        if code.is_some() {
            assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write a.dds"));
            assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
        }
    }
}
