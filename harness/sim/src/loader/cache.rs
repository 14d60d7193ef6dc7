//! Keeps built files between commands. It only ever saves time: whatever is missing, damaged or
//! cannot be written is built again.

use std::collections::HashSet;
use std::fs::{self, DirBuilder, File};
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};
use std::{env, io};

use rustix::fs::{FlockOperation, flock};
use sha2::{Digest, Sha256};

use super::progress::note;
use crate::verilate::Result;

const USUAL_LIMIT_MB: u64 = 1024;

/// A draft or a lock that is this old was left by a command that has ended.
const ABANDONED: Duration = Duration::from_secs(3600);

const DRAFT: &str = "draft-";
const KEY_DIGITS: usize = 64;

/// The name of a file in the cache: a hash of all that went into it, and its extension.
pub struct Key(String);

impl Key {
    pub fn new(hash: Sha256, extension: &str) -> Self {
        Self(format!("{:x}.{extension}", hash.finalize()))
    }
}

pub struct Cache {
    dir: PathBuf,
    most_bytes: u64,
    /// Whether the folder is there, and ours alone.
    is_private: bool,
    has_failed: AtomicBool,
    /// Files that have passed their check, with their size, inode and time of last change.
    checked: Mutex<HashSet<(String, [i64; 4])>>,
}

impl Cache {
    /// `models/` in the folder that `KS07XX_CACHE` names, or in the user's own cache.
    pub fn open() -> Self {
        let named = |variable| env::var_os(variable).filter(|value| !value.is_empty());
        let named = |variable| named(variable).map(PathBuf::from);
        let base = named("KS07XX_CACHE")
            .or_else(|| Some(named("XDG_CACHE_HOME")?.join("ks07xx")))
            .or_else(|| Some(named("HOME")?.join(".cache/ks07xx")));
        let dir = base.and_then(|base| std::path::absolute(base.join("models")).ok());
        let limit = env::var("KS07XX_CACHE_MB").ok();
        let limit = limit.and_then(|megabytes| megabytes.trim().parse().ok());
        Self::at(dir, limit.unwrap_or(USUAL_LIMIT_MB).saturating_mul(1 << 20))
    }

    fn at(dir: Option<PathBuf>, most_bytes: u64) -> Self {
        let made = dir.as_deref().map(make_private);
        let made = made.unwrap_or(Err(io::Error::other("HOME is not set")));
        let cache = Self {
            dir: dir.unwrap_or("the cache".into()),
            most_bytes,
            is_private: made.is_ok(),
            has_failed: AtomicBool::new(false),
            checked: Mutex::default(),
        };
        made.unwrap_or_else(|error| cache.fail(&error));
        cache
    }

    /// Whether what is built now is likely to be kept.
    pub fn is_usable(&self) -> bool {
        !self.has_failed.load(Ordering::Relaxed)
    }

    fn fail(&self, cause: &io::Error) {
        if !self.has_failed.swap(true, Ordering::Relaxed) {
            let dir = self.dir.display();
            note(format_args!(
                "models are not kept in {dir}: {cause}. KS07XX_CACHE can name another folder"
            ));
        }
    }

    /// Gives `take` the file of this key. If need be, `build` first makes it in an empty folder.
    pub fn fetch<T>(
        &self,
        key: &Key,
        build: impl FnOnce(&Path) -> Result<PathBuf>,
        take: impl Fn(&Path) -> Result<T>,
    ) -> Result<T> {
        let kept = || take(&self.find(key)?).ok();
        if let Some(taken) = kept() {
            return Ok(taken);
        }
        // Whoever held the lock may have built it.
        let _lock = self.lock(key);
        if let Some(taken) = kept() {
            return Ok(taken);
        }
        let work = tempfile::Builder::new().prefix("ks07xx-").tempdir();
        let work = work.map_err(|error| format!("cannot make a folder to build in: {error}"))?;
        let file = build(&std::path::absolute(work.path())?)?;
        if self.is_private {
            self.keep(key, &file)
                .unwrap_or_else(|error| self.fail(&error));
        }
        // The folder for temporary files may forbid programs to run from it.
        take(&file).or_else(|error| kept().ok_or(error))
    }

    /// The file, if it is the very one that was stored under this key.
    pub fn find(&self, key: &Key) -> Option<PathBuf> {
        let path = self.dir.join(&key.0);
        let mut file = File::open(&path).ok().filter(|_| self.is_private)?;
        let about = file.metadata().ok()?;
        let (size, inode) = (about.size() as i64, about.ino() as i64);
        let mark = (
            key.0.clone(),
            [size, inode, about.mtime(), about.mtime_nsec()],
        );
        let checked = || self.checked.lock().unwrap_or_else(PoisonError::into_inner);
        if !checked().contains(&mark) {
            let sum = self.beside(key, "sum");
            (checksum(key, &mut file).ok()? == fs::read(&sum).ok()?).then_some(())?;
            // Its time says when the file was last used.
            let _ = File::open(sum).and_then(|sum| sum.set_modified(SystemTime::now()));
            checked().insert(mark);
        }
        Some(path)
    }

    fn beside(&self, key: &Key, extension: &str) -> PathBuf {
        self.dir.join(format!("{}.{extension}", key.0))
    }

    /// Without one, two commands only do the same work twice. The system frees it if we are killed.
    fn lock(&self, key: &Key) -> Option<File> {
        self.is_private.then_some(())?;
        let file = File::create(self.beside(key, "lock")).ok()?;
        flock(&file, FlockOperation::LockExclusive).ok()?;
        Some(file)
    }

    /// A file gets its name only once it is whole.
    fn keep(&self, key: &Key, file: &Path) -> io::Result<()> {
        make_private(&self.dir)?;
        let put = |mut bytes: &mut dyn io::Read, path: PathBuf| {
            let mut draft = tempfile::NamedTempFile::with_prefix_in(DRAFT, &self.dir)?;
            io::copy(&mut bytes, &mut draft)?;
            draft.persist(path).map(drop).map_err(io::Error::from)
        };
        let sum = checksum(key, &mut File::open(file)?)?;
        put(&mut File::open(file)?, self.dir.join(&key.0))?;
        put(&mut &sum[..], self.beside(key, "sum"))?;
        self.trim()
    }

    /// Deletes what was used longest ago, down to the limit. It touches no file that is not ours.
    fn trim(&self) -> io::Result<()> {
        let mut room = self.most_bytes;
        let used = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        let mut entries = Vec::new();
        for entry in fs::read_dir(&self.dir)?.flatten() {
            let (path, name) = (entry.path(), entry.file_name());
            let name = name.to_string_lossy();
            let (digits, rest) = name.split_once('.').unwrap_or_default();
            let is_entry =
                digits.len() == KEY_DIGITS && digits.bytes().all(|it| it.is_ascii_hexdigit());
            if name.starts_with(DRAFT) || is_entry && rest.ends_with(".lock") {
                let age = used(&path).and_then(|time| time.elapsed().ok());
                if age.is_some_and(|age| age > ABANDONED) {
                    let _ = fs::remove_file(path);
                }
            } else if is_entry && !rest.contains('.') {
                let sum = self.dir.join(format!("{name}.sum"));
                let size = entry.metadata().map_or(0, |file| file.len());
                entries.push((used(&sum).or(used(&path)), size, [path, sum]));
            }
        }
        entries.sort();
        for (_, size, files) in entries.into_iter().rev() {
            match room.checked_sub(size) {
                Some(left) => room = left,
                None => files.iter().for_each(|file| drop(fs::remove_file(file))),
            }
        }
        Ok(())
    }
}

/// The key is part of it, so one whole file cannot pass for another.
fn checksum(key: &Key, file: &mut File) -> io::Result<Vec<u8>> {
    let mut hash = Sha256::new_with_prefix(&key.0);
    io::copy(file, &mut hash)?;
    Ok(format!("{:x}\n", hash.finalize()).into())
}

/// Whoever can write to the folder can run code as its user.
fn make_private(dir: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(dir)?;
    let about = fs::metadata(dir)?;
    if about.uid() != rustix::process::geteuid().as_raw() || about.mode() & 0o022 != 0 {
        return Err(io::Error::other("other users can write to it"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    fn key(text: &str) -> Key {
        Key::new(Sha256::new_with_prefix(text), "so")
    }

    /// Whether the file that holds `text` had to be built.
    fn builds(cache: &Cache, text: &str) -> bool {
        let mut built = false;
        let build = |work: &Path| {
            built = true;
            fs::write(work.join("file"), text)?;
            Ok(work.join("file"))
        };
        let got = cache.fetch(&key(text), build, |file| Ok(fs::read_to_string(file)?));
        assert_eq!(got.unwrap(), text);
        built
    }

    #[test]
    fn the_file_used_longest_ago_goes_first_and_a_strangers_never() {
        let dir = tempfile::tempdir().unwrap();
        let open = || Cache::at(Some(dir.path().join("models")), 8);
        assert!(builds(&open(), "aaaa") && builds(&open(), "bbbb"));
        let notes = dir.path().join("models/notes.so");
        fs::write(&notes, "more than the limit").unwrap();
        for (text, age) in [("aaaa", 20), ("bbbb", 10)] {
            let sum = File::open(open().beside(&key(text), "sum")).unwrap();
            let then = SystemTime::now() - Duration::from_secs(age);
            sum.set_modified(then).unwrap();
        }
        assert!(!builds(&open(), "aaaa") && builds(&open(), "cccc"));
        assert!(!builds(&open(), "aaaa") && builds(&open(), "bbbb"));
        assert!(notes.exists());
    }

    #[test]
    fn it_is_private_and_safe_to_delete() {
        let dir = tempfile::tempdir().unwrap();
        let models = dir.path().join("models");
        let cache = Cache::at(Some(models.clone()), 100);
        assert!(builds(&cache, "a") && !builds(&cache, "a"));
        fs::remove_dir_all(&models).unwrap();
        assert!(builds(&cache, "a") && !builds(&cache, "a"));
        assert_eq!(fs::metadata(&models).unwrap().mode() & 0o777, 0o700);

        fs::set_permissions(&models, PermissionsExt::from_mode(0o777)).unwrap();
        let shared = Cache::at(Some(models), 100);
        assert!(builds(&shared, "a") && !shared.is_usable());
    }

    #[test]
    fn a_file_that_cannot_be_stored_is_still_given() {
        let dir = tempfile::tempdir().unwrap();
        let cache = Cache::at(Some(dir.path().join("models")), 100);
        fs::create_dir(cache.dir.join(key("a").0)).unwrap();
        assert!(builds(&cache, "a") && !cache.is_usable());
    }
}
