//! The XML parts of a zipped workbook.

use alloc::borrow::Cow;
use alloc::string::String;
use std::io::{Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::package::damaged;
use crate::Result;

pub enum Node<'a> {
    Open(Tag<'a>),
    /// With the element's name, less its namespace.
    Close(&'a str),
    Text(&'a str),
}

pub struct Tag<'a>(&'a BytesStart<'a>);

impl<'a> Tag<'a> {
    /// Its name, less its namespace.
    pub fn name(&self) -> &'a str {
        local(self.0.name().0)
    }

    /// The value of the last attribute that has this name in any namespace.
    pub fn get(&self, name: &str) -> Option<Cow<'a, str>> {
        let mut attributes = self.0.attributes();
        let found =
            attributes.with_checks(false).flatten().filter(|attribute| local(attribute.key.0) == name).last()?;
        found.normalized_value(XmlVersion::Explicit1_0).ok()
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.get(name)?.parse().ok()
    }

    pub fn is_set(&self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

/// The text of a part, or none if the archive lacks it. The archive has been [admitted](super::package::admit).
pub fn part(archive: &mut ZipArchive<Cursor<&[u8]>>, name: &str) -> Result<String> {
    let mut bytes = alloc::vec::Vec::new();
    if let Ok(mut part) = archive.by_name(name) {
        part.read_to_end(&mut bytes).map_err(damaged)?;
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|fault| String::from_utf8_lossy(fault.as_bytes()).into()))
}

/// Tells `visit` of each node in turn. An empty element opens and closes.
pub fn walk(xml: &str, mut visit: impl FnMut(Node<'_>) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(xml);
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) => visit(Node::Open(Tag(&tag)))?,
            Event::Empty(tag) => visit(Node::Open(Tag(&tag))).and_then(|()| visit(Node::Close(local(tag.name().0))))?,
            Event::End(tag) => visit(Node::Close(local(tag.name().0)))?,
            Event::Text(text) => visit(Node::Text(&text.xml10_content()))?,
            Event::CData(text) => visit(Node::Text(&text.xml10_content()))?,
            Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(damaged)? {
                Some(letter) => visit(Node::Text(letter.encode_utf8(&mut [0; 4])))?,
                None => visit(Node::Text(resolve_predefined_entity(&entity.xml10_content()).unwrap_or_default()))?,
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
