//! Workbooks. A checksum would stop most changes to an archive, so an input may also be the
//! parts themselves: a name, its content, the next name and so on, with zeros between them.
#![no_main]

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter, result::ZipResult};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.starts_with(b"PK") {
        picoplan::fuzzing::plan(bytes);
    } else if let Ok(archive) = zipped(bytes) {
        picoplan::fuzzing::plan(&archive);
    }
});

fn zipped(parts: &[u8]) -> ZipResult<Vec<u8>> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut pieces = parts.split(|&byte| byte == 0);
    while let (Some(name), Some(content)) = (pieces.next(), pieces.next()) {
        archive.start_file(&*String::from_utf8_lossy(name), options)?;
        archive.write_all(content)?;
    }
    Ok(archive.finish()?.into_inner())
}
