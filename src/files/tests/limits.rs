use std::io::Read;

use base64::Engine;
use serde_json::json;

use super::*;
use crate::files::archive::pack;
use crate::files::{MOST_BYTES, perform};

#[test]
fn tables_well_above_real_use_are_read() {
    let table = |header: &str, count, row: &str| {
        format!("{header}\n{}", (0..count).map(|index| format!("R{index},{row}\n")).collect::<String>())
    };
    let count = |scenario, file, key: &str| imported(scenario, file, "")[key].as_array().unwrap().len();
    assert_eq!(count(MIX, table("Bin,Bu,Protein", 500, "100,12"), "bins"), 500);
    let loads =
        table("Load,t,Protein,Moisture,Screenings,TW,Notes", 10_000, &format!("25,12,11,3,80,{}", "x".repeat(2100)));
    assert!(loads.len() > 20 << 20);
    assert_eq!(count(BLEND, loads, "loads"), 10_000);
    assert_eq!(count(FERTILIZE, table("Site,Area,N,P,K,S", 20_000, "1,30,20,100,5"), "sites"), 20_000);
    refused(MIX, table("Bin,Bu,Protein", 5000, "100,12"), "5,000 bins, over the limit of");
}

#[test]
fn past_a_limit_the_limit_is_named() {
    refused(MIX, vec![b'a'; MOST_BYTES + 1], "limit of 32 MB");
    refused(MIX, "a,1\n".repeat(100_001), "limit of 100,000 rows");
    refused(MIX, "a,".repeat(1001), "limit of 1,000 columns");
    refused(ROUTE, format!("{{\"a\":{}", "[".repeat(100_000)), "128 deep");
    refused(ROUTE, "<a>".repeat(100_000) + &"</a>".repeat(100_000), "levels of nesting");
    refused(ROUTE, "GEOMETRYCOLLECTION(".repeat(100_000), "levels of nesting");
    refused(ROUTE, format!("POLYGON(({}))", "0 0,".repeat(1_000_001)), "limit of 1,000,000 points");
    refused(ROUTE, "<!DOCTYPE a [<!ENTITY b \"bb\">]><a>&b;</a>", "DTD");
}

#[test]
fn a_zip_that_unpacks_to_something_huge_is_refused_whatever_size_it_states() {
    let honest = pack(&[("doc.kml", &vec![b' '; 101 << 20])]);
    let (stated, mut lying) = ((101_u32 << 20).to_le_bytes(), honest.clone());
    for at in (0..honest.len() - 4).filter(|&at| honest[at..at + 4] == stated) {
        lying[at..at + 4].copy_from_slice(&1000_u32.to_le_bytes());
    }
    for scenario in [ROUTE, MIX] {
        refused(scenario, &honest, "unpacks to over the limit of 100 MB");
        refused(scenario, &lying, "unpack");
    }
}

#[test]
fn a_bad_link_says_what_is_wrong() {
    let fault = |fragment: &str| {
        perform("link-decode", &Value::Null, &json!({"fragment": fragment}), &[]).unwrap_err().to_string()
    };
    let link = |text: &[u8]| {
        let mut packed = Vec::new();
        flate2::read::ZlibEncoder::new(text, flate2::Compression::fast()).read_to_end(&mut packed).unwrap();
        format!("1.{}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(packed))
    };
    assert!(fault(&link(&vec![b' '; 9 << 20])).contains("8 MB unpacked"));
    assert!(fault(&link(&[b'['; 1000])).contains("128 deep"));
    assert!(fault(&link(br#"{"format": 2, "kind": "mix"}"#)).contains("newer Windrow"));
    assert!(fault("2.AAAA").contains("newer Windrow"));
    let whole = link(MIX.as_bytes());
    (0..whole.len()).for_each(|end| assert!(fault(&whole[..end]).contains("damaged or cut short"), "{end}"));
}

#[test]
fn a_qr_code_is_given_when_one_holds_the_link() {
    let share = |scenario: &str| {
        perform("link-encode", &parsed(scenario), &json!({"prefix": "https://example.org/#"}), &[]).unwrap().0
    };
    let rows = share(MIX)["qr"].as_array().unwrap().clone();
    assert!(
        rows[0].as_str().unwrap().starts_with("11111110")
            && rows.iter().all(|row| row.as_str().unwrap().len() == rows.len())
    );
    assert!(share(include_str!("../../../cases/fertilize-wheat-1000.json"))["qr"].is_null());
}
