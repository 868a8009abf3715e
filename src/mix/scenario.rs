//! A farm as its scenario file states it. `docs/mix.md` gives the meaning of each field.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::plan::Draw;
use super::schedule::Schedule;
use crate::common::json::is_default;
use crate::common::quality::{Limits, Quality};
use crate::common::units::{Notation, Units};

/// The US Food and Drug Administration's action level. Blending grain that is over it is unlawful.
const AFLATOXIN_ACTION_PPB: f64 = 20.0;
pub const WHEAT_POUNDS_PER_BUSHEL: f64 = 60.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    pub format: u32,
    pub kind: String,
    pub name: String,
    pub units: Units,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pounds_per_bushel: Option<f64>,
    pub bins: Vec<Bin>,
    pub elevators: Vec<Elevator>,
    pub truck: Truck,
    #[serde(default)]
    pub mixing: Mixing,
    #[serde(default, skip_serializing_if = "is_default")]
    pub test_error: BTreeMap<String, f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub contracts: Vec<Contract>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hauled: Vec<Ticket>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub tester: Tester,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bin {
    pub name: String,
    pub site: String,
    pub quantity: f64,
    pub quality: Quality,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hold_back: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub never_mix: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Elevator {
    pub name: String,
    pub base_price: f64,
    #[serde(default)]
    pub schedules: Vec<Schedule>,
    pub haul: BTreeMap<String, Haul>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_quantity: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub averages: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Haul {
    #[serde(skip_serializing_if = "is_default")]
    pub per_unit: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub per_trip: f64,
    /// One way. It is charged at the truck's rates, on top of the two costs above.
    #[serde(skip_serializing_if = "is_default")]
    pub distance: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Truck {
    pub capacity: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub min_billed: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub per_unit_distance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub per_trip_distance: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Mixing {
    pub max_bins: u32,
    pub min_share: f64,
    pub cost: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub same_site_cost: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub pairs: Vec<Pair>,
}

impl Default for Mixing {
    fn default() -> Self {
        Self { max_bins: 2, min_share: 0.1, cost: 0.0, same_site_cost: None, pairs: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pair {
    pub bins: Vec<String>,
    pub cost: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Contract {
    pub name: String,
    pub elevator: String,
    pub quantity: f64,
    pub price: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub limits: Limits,
}

/// A load that has been hauled. It is a record, so it outlives the bins and elevators that it names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ticket {
    pub draws: Vec<Draw>,
    pub elevator: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contract: Option<String>,
    /// What the elevator measured. Anything absent is worked out from the bins.
    #[serde(default, skip_serializing_if = "is_default")]
    pub quality: Quality,
    /// What it earned at that day's prices.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profit: Option<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tester {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<f64>,
    /// Per unit of grain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub production_cost: Option<f64>,
}

impl Bin {
    pub fn may_mix(&self) -> bool {
        let is_tainted =
            |(name, ppb): (&String, &f64)| name.to_lowercase().contains("aflatoxin") && *ppb > AFLATOXIN_ACTION_PPB;
        !self.never_mix && !self.quality.iter().any(is_tainted)
    }
}

impl Ticket {
    pub fn quantity(&self) -> f64 {
        Draw::total(&self.draws)
    }
}

impl Scenario {
    pub fn notation(&self) -> Notation {
        Notation::new(self.units, self.currency.as_deref())
    }

    /// Pounds in a bushel, or kilograms in a tonne.
    pub fn scale_weight(&self) -> f64 {
        self.units.pick(self.pounds_per_bushel(), 1000.0)
    }

    pub fn pounds_per_bushel(&self) -> f64 {
        self.pounds_per_bushel.unwrap_or(WHEAT_POUNDS_PER_BUSHEL)
    }

    pub fn bin(&self, name: &str) -> Option<&Bin> {
        self.bins.iter().find(|bin| bin.name == name)
    }

    pub fn elevator(&self, name: &str) -> Option<&Elevator> {
        self.elevators.iter().find(|elevator| elevator.name == name)
    }

    pub fn contract(&self, name: &str) -> Option<&Contract> {
        self.contracts.iter().find(|contract| contract.name == name)
    }

    pub fn test_error(&self, attribute: &str) -> f64 {
        self.test_error.get(attribute).copied().unwrap_or(0.0)
    }

    pub fn has_risk(&self) -> bool {
        self.test_error.values().any(|&deviation| deviation > 0.0)
    }

    /// What is in a bin now, after the loads already hauled.
    pub fn stock(&self, bin: &Bin) -> f64 {
        let draws = self.hauled.iter().flat_map(|ticket| &ticket.draws).filter(|draw| draw.bin == bin.name);
        (bin.quantity - draws.map(|draw| draw.quantity).sum::<f64>()).max(0.0)
    }

    pub fn for_sale(&self, bin: &Bin) -> f64 {
        (self.stock(bin) - bin.hold_back).max(0.0)
    }

    /// The loads already sold to an elevator for cash, outside any contract.
    pub fn cash_tickets<'a>(&'a self, elevator: &'a Elevator) -> impl Iterator<Item = &'a Ticket> {
        self.hauled.iter().filter(|ticket| ticket.elevator == elevator.name && ticket.contract.is_none())
    }

    /// How much more an elevator will buy for cash, if it has a limit.
    pub fn room(&self, elevator: &Elevator) -> Option<f64> {
        elevator
            .max_quantity
            .map(|limit| (limit - self.cash_tickets(elevator).map(Ticket::quantity).sum::<f64>()).max(0.0))
    }

    pub fn owed(&self, contract: &Contract) -> f64 {
        let tickets = self.hauled.iter().filter(|ticket| ticket.contract.as_ref() == Some(&contract.name));
        (contract.quantity - tickets.map(Ticket::quantity).sum::<f64>()).max(0.0)
    }

    /// The costs of a haul, with its distance turned into money.
    pub fn haul(&self, site: &str, elevator: &Elevator) -> Haul {
        let Haul { per_unit, per_trip, distance } = elevator.haul.get(site).copied().unwrap_or_default();
        Haul {
            per_unit: per_unit + distance * self.truck.per_unit_distance.unwrap_or(0.0),
            per_trip: per_trip + distance * self.truck.per_trip_distance.unwrap_or(0.0),
            distance,
        }
    }

    /// The sites, in the order that the bins first name them.
    pub fn sites(&self) -> Vec<&str> {
        let mut sites = Vec::new();
        for bin in &self.bins {
            if !sites.contains(&bin.site.as_str()) {
                sites.push(&bin.site);
            }
        }
        sites
    }
}
