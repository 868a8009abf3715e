//! The partfields of ISO 11783-10 task data.

use roxmltree::Node;

use super::{Field, MOST_RINGS, Projection, bad_coordinates};
use crate::common::problem::Problem;
use crate::files::archive::Archive;
use crate::files::land::{Land, Ring, encloses};
use crate::files::xml::{self, children};
use crate::files::{check_count, decode_text};

/// `member` is the zip that holds the task data, and its path there.
pub fn read(root: Node, mut member: Option<(&mut Archive, &str)>) -> Result<Vec<Field>, Problem> {
    let mut fields = partfields(root)?;
    let external = children(root, "XFR").filter_map(|reference| reference.attribute("A"));
    for name in external.filter(|name| name.starts_with("PFD")).take(super::MOST_FIELDS) {
        let bytes = match &mut member {
            Some((archive, path)) => {
                let folder = &path[..path.rfind('/').map_or(0, |slash| slash + 1)];
                archive.read(&format!("{folder}{}.xml", name.to_lowercase()))?
            }
            None => None,
        };
        let cause = format!("Its fields are in {name}.XML, which is not with it");
        let bytes = bytes.ok_or_else(|| Problem::with("", cause, "Zip the whole TASKDATA folder, and import that"))?;
        fields.extend(partfields(xml::parse(&decode_text(&bytes)?)?.root_element())?);
    }
    Ok(fields)
}

fn partfields(root: Node) -> Result<Vec<Field>, Problem> {
    let field = |partfield: Node| {
        let name = partfield.attribute("C").or(partfield.attribute("A")).unwrap_or_default();
        Ok(Field::named(name, land(partfield)?, Projection::Unstated))
    };
    children(root, "PFD").map(field).collect()
}

/// Only the partfield's own polygons count: one inside a guidance pattern is not the boundary.
fn land(partfield: Node) -> Result<Land, Problem> {
    let (mut parts, mut holes) = (Vec::new(), Vec::new());
    for polygon in children(partfield, "PLN") {
        for line in children(polygon, "LSG") {
            match (polygon.attribute("A").unwrap_or_default(), line.attribute("A").unwrap_or_default()) {
                ("1", "1") => parts.push(vec![ring(line)?]),
                // Water, buildings and obstacles are not driven over either.
                ("1", "2") | ("3" | "4" | "6", "1") => holes.push(ring(line)?),
                _ => {}
            }
        }
    }
    check_count(parts.len() + holes.len(), MOST_RINGS, "parts and holes in a field")?;
    for hole in holes {
        let samples = || hole.iter().step_by(hole.len() / 8 + 1);
        if let Some(part) = parts.iter_mut().find(|part| samples().any(|&point| encloses(&part[0], point))) {
            part.push(hole);
        }
    }
    Ok(Land(parts))
}

fn ring(line: Node) -> Result<Ring, Problem> {
    let point = |point: Node| {
        let [east, north] = ["D", "C"].map(|name| point.attribute(name).unwrap_or_default().trim());
        let number = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
        number(east).zip(number(north)).map(Into::into).ok_or_else(|| bad_coordinates(&format!("{north} {east}")))
    };
    children(line, "PNT").map(point).collect()
}
