//! ESRI shapefiles.

use std::io::Cursor;

use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::{Field, MOST_FIELDS, MOST_POINTS, MOST_RINGS, Projection, as_outline};
use crate::common::order::Order;
use crate::common::problem::Problem;
use crate::files::dbase::Attributes;
use crate::files::land::{Land, Point, Ring, encloses, extent, sides, signed_area};
use crate::files::{check_count, decode_text};

pub const SIGNATURE: [u8; 4] = 9994_u32.to_be_bytes();
const MOST_ATTRIBUTES: usize = 2_000_000;

pub fn read(shapes: &[u8], table: Option<&[u8]>, projection: Option<&[u8]>) -> Result<Vec<Field>, Problem> {
    let damaged = |error| Problem::with("", format!("The shapefile is damaged ({error})"), "Export it again");
    let projection =
        projection.map(decode_text).transpose()?.map(|text| Projection::from_prj(&text)).unwrap_or_default();
    let table = table.and_then(Attributes::read);
    let (mut fields, mut points, mut attributes) = (Vec::new(), 0, 0);
    for (index, shape) in ShapeReader::new(Cursor::new(shapes)).map_err(damaged)?.iter_shapes().enumerate() {
        let rings = match shape.map_err(damaged)? {
            Shape::Polygon(polygon) => rings(polygon.rings()),
            Shape::PolygonM(polygon) => rings(polygon.rings()),
            Shape::PolygonZ(polygon) => rings(polygon.rings()),
            Shape::Polyline(lines) => {
                let outlines = lines.parts().iter().filter_map(|line| as_outline(ring(line)));
                outlines.flat_map(|land| land.0).flatten().collect()
            }
            _ => continue,
        };
        let Some(properties) = table.as_ref().map_or(Some(Vec::new()), |table| table.record(index)) else { continue };
        points += rings.iter().map(Vec::len).sum::<usize>();
        attributes += properties.len();
        check_count(points, MOST_POINTS, "points")?;
        check_count(attributes, MOST_ATTRIBUTES, "attributes")?;
        check_count(rings.len(), MOST_RINGS, "parts and holes in a field")?;
        check_count(fields.len() + 1, MOST_FIELDS, "fields")?;
        fields.push(Field { properties, land: nest(rings), projection: projection.clone() });
    }
    Ok(fields)
}

fn ring<P: HasXY>(points: &[P]) -> Ring {
    points.iter().map(|point| [point.x(), point.y()]).collect()
}

fn rings<P: HasXY>(rings: &[PolygonRing<P>]) -> Vec<Ring> {
    rings.iter().map(|each| ring(each.points())).collect()
}

/// Sorts rings into parts and holes by what lies in what, because not every program winds them as ESRI asks.
fn nest(mut rings: Vec<Ring>) -> Land {
    rings.order_by_figure(|ring| -signed_area(ring).abs());
    let mut parts: Vec<([Point; 2], Vec<Ring>)> = Vec::new();
    for ring in rings {
        // A hole may touch its outline, so several points vote.
        let middles =
            sides(&ring).step_by(ring.len() / 5 + 1).map(|(from, to)| [0, 1].map(|axis| (from[axis] + to[axis]) / 2.0));
        let voters: Vec<Point> = middles.collect();
        let holds = |([low, high], part): &&mut ([Point; 2], Vec<Ring>)| {
            let is_inside = |point: &&Point| {
                (0..2).all(|axis| (low[axis]..=high[axis]).contains(&point[axis]))
                    && part.iter().filter(|ring| encloses(ring, **point)).count() % 2 == 1
            };
            2 * voters.iter().filter(is_inside).count() > voters.len()
        };
        match parts.iter_mut().find(holds) {
            Some((_, part)) => part.push(ring),
            None => parts.push((extent(ring.iter().copied()), vec![ring])),
        }
    }
    Land(parts.into_iter().map(|(_, part)| part).collect())
}
