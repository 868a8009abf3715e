//! KML and GML, which write a polygon in nearly the same way.

use roxmltree::Node;

use super::{Field, Projection, as_outline, bad_coordinates};
use crate::common::problem::Problem;
use crate::files::land::{Land, Point, Ring};
use crate::files::xml::{self, children, is};

const POLYGONS: [&str; 2] = ["Polygon", "PolygonPatch"];
/// Elements that make one field of all the polygons inside them.
const GROUPS: [&str; 4] = ["Placemark", "MultiSurface", "MultiPolygon", "Surface"];

pub fn read(root: Node) -> Result<Vec<Field>, Problem> {
    let mut fields: Vec<(Node, Field)> = Vec::new();
    for polygon in root.descendants().filter(|node| is(*node, &POLYGONS)) {
        let owner = polygon.ancestors().filter(|node| is(*node, &GROUPS)).last().unwrap_or(polygon);
        let system = polygon.ancestors().find_map(|node| node.attribute("srsName"));
        let sides = |names: [&'static str; 2]| polygon.children().filter(move |node| is(*node, &names));
        let sides = sides(["outerBoundaryIs", "exterior"]).chain(sides(["innerBoundaryIs", "interior"]));
        let mut rings = sides.flat_map(|side| children(side, "LinearRing")).map(ring).collect::<Result<Vec<_>, _>>()?;
        if system.is_some_and(Projection::is_north_first) {
            rings.iter_mut().flatten().for_each(|point| point.reverse());
        }
        match fields.last_mut() {
            Some((last, field)) if *last == owner => field.land.0.push(rings),
            _ => {
                let projection = system.map(Projection::from_name).unwrap_or_default();
                fields.push((owner, Field { properties: properties(owner), land: Land(vec![rings]), projection }));
            }
        }
    }
    if fields.is_empty() {
        for placemark in root.descendants().filter(|node| is(*node, &["Placemark"])) {
            if let Some(line) = placemark.children().find(|node| is(*node, &["LineString", "LinearRing"])) {
                let field = |land| (line, Field { properties: properties(placemark), land, ..Field::default() });
                fields.extend(as_outline(ring(line)?).map(field));
            }
        }
    }
    Ok(fields.into_iter().map(|(_, field)| field).collect())
}

fn ring(node: Node) -> Result<Ring, Problem> {
    let mut points = Ring::new();
    for list in node.children().filter(|list| is(*list, &["coordinates", "posList", "pos"])) {
        let text = xml::text(list);
        let tuples: Result<Ring, Problem> = if is(list, &["coordinates"]) {
            // Google Earth lets spaces stand beside the commas.
            let text = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
            text.split_whitespace().map(|tuple| point(&tuple.split(',').collect::<Vec<_>>(), 3)).collect()
        } else {
            let has_height =
                is(list, &["pos"]) || list.ancestors().find_map(|node| node.attribute("srsDimension")) == Some("3");
            let size = 2 + usize::from(has_height);
            text.split_whitespace().collect::<Vec<_>>().chunks(size).map(|tuple| point(tuple, size)).collect()
        };
        points.extend(tuples?);
    }
    Ok(points)
}

fn point(numbers: &[&str], most: usize) -> Result<Point, Problem> {
    let number = |index: usize| numbers.get(index)?.parse().ok().filter(|number: &f64| number.is_finite());
    let pair = number(0).zip(number(1)).filter(|_| numbers.len() <= most);
    pair.map(Point::from).ok_or_else(|| bad_coordinates(&numbers.join(",")))
}

fn properties(owner: Node) -> Vec<(String, String)> {
    const MOST_LOOKED_AT: usize = 500;
    // In GML a geometry stands inside a property of its feature.
    let feature = if is(owner, &["Placemark"]) { owner } else { owner.ancestors().nth(2).unwrap_or(owner) };
    let elements = feature.children().take(MOST_LOOKED_AT).filter(Node::is_element);
    let plain = elements.clone().map(|node| (node.tag_name().name(), xml::text(node)));
    let extended = elements.filter(|node| is(*node, &["ExtendedData"])).flat_map(|node| node.descendants());
    let extended = extended
        .take(MOST_LOOKED_AT)
        .filter_map(|node| Some((node.attribute("name")?, xml::text(children(node, "value").next().unwrap_or(node)))));
    let filled = plain.chain(extended).filter(|(_, value)| !value.trim().is_empty());
    filled.map(|(name, value)| (name.into(), value.trim().chars().take(MOST_LOOKED_AT).collect())).collect()
}
