//! What KML, GML and ISOXML share.

use roxmltree::{Document, Error, Node, ParsingOptions};

use super::check_count;
use crate::common::problem::Problem;

const MOST_NODES: u32 = 2_000_000;
const MOST_DEPTH: usize = 100;

pub fn parse(text: &str) -> Result<Document<'_>, Problem> {
    // The parser reserves room by these two counts before it applies its own limit.
    check_count(text.matches('<').count(), MOST_NODES as usize, "XML tags")?;
    check_count(text.matches('=').count(), 2 * MOST_NODES as usize, "XML attributes")?;
    let options = ParsingOptions { nodes_limit: MOST_NODES, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start(), options).map_err(|error| {
        let cause = match error {
            Error::NodesLimitReached => format!("It is over the limit of {} million XML nodes", MOST_NODES / 1_000_000),
            _ => format!("This is not valid XML ({error})"),
        };
        Problem::with("", cause, "Export it again, with only the fields that you need")
    })?;
    let is_too_deep = document.descendants().any(|node| node.ancestors().nth(MOST_DEPTH).is_some());
    check_count(MOST_DEPTH + usize::from(is_too_deep), MOST_DEPTH, "levels of nesting")?;
    Ok(document)
}

/// Whether `node` has one of these names, in any namespace.
pub fn is(node: Node, names: &[&str]) -> bool {
    names.contains(&node.tag_name().name())
}

pub fn children<'a, 'b>(node: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(move |child| is(*child, &[name]))
}

/// The text directly inside `node`, around any comments.
pub fn text(node: Node) -> String {
    node.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

/// `text` as element content or an attribute's value.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        match letter {
            '<' | '>' | '&' | '"' | '\'' | '\t' | '\n' | '\r' => escaped += &format!("&#{};", u32::from(letter)),
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            _ => escaped.push(letter),
        }
    }
    escaped
}
