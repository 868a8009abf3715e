//! The parts of ISO 11783-10 (version 4) task data that routes and prescriptions share.

use crate::files::archive;
use crate::files::land::{Land, Point};
use crate::files::xml::escape;

/// The standard's limit on a name.
const LONGEST_DESIGNATOR: usize = 32;

pub fn designator(name: &str) -> String {
    escape(&name.chars().take(LONGEST_DESIGNATOR).collect::<String>())
}

/// `kind` is the standard's point type.
pub fn point(kind: u8, [longitude, latitude]: Point) -> String {
    format!("<PNT A=\"{kind}\" C=\"{latitude:.9}\" D=\"{longitude:.9}\"/>\n")
}

/// The partfield PFD1, with its boundary and then `guidance`.
pub fn partfield(name: &str, boundary: &Land, square_metres: f64, guidance: &str) -> String {
    let mut text =
        format!("<PFD A=\"PFD1\" C=\"{}\" D=\"{square_metres:.0}\" E=\"CTR1\" F=\"FRM1\">\n", designator(name));
    for part in &boundary.0 {
        text += "<PLN A=\"1\">\n";
        for (index, ring) in part.iter().enumerate() {
            let points: String = ring.iter().map(|&corner| point(2, corner)).collect();
            text += &format!("<LSG A=\"{}\">\n{points}</LSG>\n", if index == 0 { 1 } else { 2 });
        }
        text += "</PLN>\n";
    }
    text + guidance + "</PFD>\n"
}

/// A zip of the TASKDATA folder. Terminals file a field under a customer and a farm, so there is one of each.
pub fn pack(elements: &str, grid: Option<&[u8]>) -> Vec<u8> {
    let text = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <ISO11783_TaskData VersionMajor=\"4\" VersionMinor=\"3\" ManagementSoftwareManufacturer=\"Windrow\" \
         ManagementSoftwareVersion=\"{}\" DataTransferOrigin=\"1\">\n\
         <CTR A=\"CTR1\" B=\"Windrow\"/>\n<FRM A=\"FRM1\" B=\"Windrow\" I=\"CTR1\"/>\n{elements}</ISO11783_TaskData>\n",
        env!("CARGO_PKG_VERSION")
    );
    let mut members = vec![("TASKDATA/TASKDATA.XML", text.as_bytes())];
    members.extend(grid.map(|cells| ("TASKDATA/GRD00001.BIN", cells)));
    archive::pack(&members)
}
