//! Gives a file new content, and keeps its owner, links and attributes.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// No reader sees half a file if a new one can take its place. Else it is overwritten.
pub fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    let file = file.canonicalize()?;
    let permissions = file.metadata()?.permissions();
    if permissions.readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let mut beside = NamedTempFile::new_in(file.parent().unwrap_or(&file))?;
    if can_stand_in(beside.path(), &file)? {
        beside.write_all(bytes)?;
        beside.as_file().set_permissions(permissions)?;
        beside.as_file().sync_all()?;
        return Ok(beside.persist(&file).map(drop)?);
    }
    overwrite(&file, bytes, beside)
}

/// The old text, if a run was cut off while it overwrote the file.
pub fn leftover_backup(file: &Path) -> Option<PathBuf> {
    Some(backup_of(&file.canonicalize().ok()?)).filter(|backup| backup.exists())
}

fn backup_of(file: &Path) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(".lrlens-backup");
    name.into()
}

/// The backup exists for exactly as long as the file may be incomplete.
fn overwrite(path: &Path, bytes: &[u8], mut copy: NamedTempFile) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let (old, backup) = (fs::read(path)?, backup_of(path));
    copy.write_all(&old)?;
    copy.as_file().sync_all()?;
    copy.persist_noclobber(&backup)?;
    // The backup's name must reach the disk first. Windows cannot open a folder.
    path.parent().and_then(|folder| File::open(folder).ok()?.sync_all().ok());
    let written = fill(&mut file, bytes);
    if let Err(error) = &written
        && fill(&mut file, &old).is_err()
    {
        return Err(io::Error::other(format!("{error}; its old text is in {}", backup.display())));
    }
    written.and(fs::remove_file(backup))
}

/// It cuts the file last, so that on a full disk the old text still has its room.
fn fill(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// Access control lists are extended attributes too, and a new file may inherit one.
#[cfg(target_os = "linux")]
fn can_stand_in(new: &Path, old: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path| path.metadata().map(|own| (own.uid(), own.gid(), own.nlink()));
    // No name fits in one byte, so any attribute gives an error.
    let has_attributes = |path: &Path| rustix::fs::listxattr(path, &mut [0u8; 1]) != Ok(0);
    Ok(identity(new)? == identity(old)? && !has_attributes(new) && !has_attributes(old))
}

/// Other systems attach things to a file that cannot be listed so easily.
#[cfg(not(target_os = "linux"))]
fn can_stand_in(_: &Path, _: &Path) -> io::Result<bool> {
    Ok(false)
}
