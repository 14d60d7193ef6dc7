//! Where things are, and file and tool access whose errors say what was meant.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Result;

const WORK: &str = "build/signoff/work";

/// A path in the checkout.
pub fn root(path: &str) -> PathBuf {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    here.ancestors().nth(2).unwrap_or(here).join(path)
}

/// A path among the generated files.
pub fn work(path: &str) -> PathBuf {
    root(WORK).join(path)
}

/// A path in `rtl/`, or in the copy that `KS07XX_RTL` names.
pub fn rtl(path: &str) -> PathBuf {
    let chosen = env::var_os("KS07XX_RTL").filter(|dir| !dir.is_empty());
    root("").join(chosen.unwrap_or("rtl".into())).join(path)
}

/// The names of the core's source files, in compile order.
pub fn sources() -> Result<Vec<String>> {
    listed("ks07xx.f")
}

/// The specification model's source files among the generated files, in compile order.
pub fn spec_sources() -> Result<Vec<String>> {
    let names = listed("formal/spec/spec.f")?;
    Ok(names.iter().map(|name| format!("spec/{name}")).collect())
}

fn listed(list: &str) -> Result<Vec<String>> {
    let list = read(&rtl(list))?;
    let lines = entries(&list).filter(|(_, line)| !line.starts_with("//"));
    Ok(lines.map(|(_, line)| line.to_owned()).collect())
}

/// Copies the core to `rtl/` among the generated files, the specification model to `spec/`, and
/// `tools/` to the top. PyPI's Yosys can read nothing outside its folder.
pub fn copy_sources() -> Result<()> {
    let copy = |from: &Path, to: &str| write(&work(to), &read(from)?);
    for name in sources()?
        .iter()
        .map(String::as_str)
        .chain(["ks07xx_ports.svh"])
    {
        copy(&rtl(name), &format!("rtl/{name}"))?;
    }
    for name in spec_sources()? {
        copy(&rtl(&format!("formal/{name}")), &name)?;
    }
    for path in list(&root("harness/signoff/tools"))? {
        copy(
            &path,
            &path.file_name().unwrap_or_default().to_string_lossy(),
        )?;
    }
    Ok(())
}

/// The lines of a list that are neither blank nor comments, each with its number.
pub fn entries(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim);
    (1..)
        .zip(lines)
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// A line of RTL without its comment or alignment, so that layout does not change what it is.
pub fn source_line(text: &str, number: usize) -> String {
    let line = number.checked_sub(1).and_then(|at| text.lines().nth(at));
    let code = line.and_then(|line| line.split("//").next());
    let words: Vec<&str> = code.unwrap_or_default().split_whitespace().collect();
    words.join(" ")
}

fn at<T, E: std::fmt::Display>(path: &Path, result: std::result::Result<T, E>) -> Result<T> {
    result.map_err(|error| format!("{}: {error}", path.display()).into())
}

pub fn read(path: &Path) -> Result<String> {
    at(path, fs::read_to_string(path))
}

pub fn write(path: &Path, text: &str) -> Result<()> {
    at(path, path.parent().map_or(Ok(()), fs::create_dir_all))?;
    at(path, fs::write(path, text))
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    at(path, serde_json::from_str(&read(path)?))
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    write(path, &(serde_json::to_string_pretty(value)? + "\n"))
}

/// The paths in a folder, sorted.
pub fn list(dir: &Path) -> Result<Vec<PathBuf>> {
    let entries = at(dir, fs::read_dir(dir))?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

pub fn empty_dir(dir: &Path) -> Result<()> {
    if dir.exists() {
        at(dir, fs::remove_dir_all(dir))?;
    }
    at(dir, fs::create_dir_all(dir))
}

/// Runs a tool among the generated files, and returns what it printed.
pub fn tool(program: &Path, args: &[&str]) -> Result<String> {
    let mut command = Command::new(program);
    let program = program.display();
    let output = command
        .args(args)
        .env("KS07XX_RTL", rtl(""))
        .current_dir(work(""))
        .output()
        .map_err(|error| format!("cannot run {program}: {error}; scripts/setup installs it"))?;
    let [said, complaint] = [&output.stdout, &output.stderr].map(|b| String::from_utf8_lossy(b));
    if !output.status.success() {
        return Err(format!("{program} failed:\n{said}{complaint}").into());
    }
    Ok(said.into_owned())
}

/// Runs a Yosys script, which stays as `name.ys` for whoever has to debug it.
pub fn yosys(name: &str, script: &str) -> Result<()> {
    let file = format!("{name}.ys");
    write(&work(&file), script)?;
    tool(&chosen("YOSYS", "yosys"), &["-q", "-s", &file]).map(drop)
}

/// The program that a variable names. scripts/signoff has made a relative path absolute.
pub fn chosen(variable: &str, otherwise: &str) -> PathBuf {
    let named = env::var_os(variable).filter(|name| !name.is_empty());
    named.map_or(otherwise.into(), PathBuf::from)
}
