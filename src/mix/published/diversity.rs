//! "Population Diversity": edit distances from the generation's best individual.

use std::rc::Rc;

use super::loader::Loader;
use super::population::{Individual, fittest};
use super::table::{Entry, ProfitTable};
use crate::common::standing::{Diversity, Spread};
use crate::mix::model::Farm;

/// Edit distance is quadratic in the chromosome, so past this much work only the first members are measured.
const MOST_CELLS: usize = 40_000_000;

/// A combination as three symbols, as in the paper's "1E6" for bins 2 and 15 at 0.6. No mixing has ratio 0.
fn symbols(Entry { bins, ratio }: Entry) -> [usize; 3] {
    let tenths = if ratio > 0.0 && ratio < 1.0 { (ratio * 10.0).round().clamp(1.0, 9.0) } else { 0.0 };
    [bins[0], bins[1], tenths as usize]
}

pub fn measure(farm: &Rc<Farm>, table: &ProfitTable, members: &[Individual], generation: usize) -> Diversity {
    let (best, mut loader) = (fittest(members), Loader::new(farm));
    let genotype = |member: &Individual| -> Vec<usize> {
        member.genes.iter().flat_map(|&gene| symbols(table.entry(gene as usize))).collect()
    };
    let mut phenotype = |member: &Individual| -> Vec<usize> {
        loader.individual_mix(table, &member.genes);
        loader
            .trucks
            .iter()
            .flat_map(|truck| {
                symbols(Entry { bins: truck.bins, ratio: truck.draws[0] / (truck.draws[0] + truck.draws[1]) })
            })
            .collect()
    };
    let affordable = (MOST_CELLS / (3 * members[best].genes.len()).pow(2)).max(1);
    let spread = |encode: &mut dyn FnMut(&Individual) -> Vec<usize>| {
        let reference = encode(&members[best]);
        let others = members.iter().enumerate().filter(|(place, _)| *place != best).take(affordable);
        Spread::of(others.map(|(_, member)| strsim::generic_levenshtein(&reference, &encode(member)) as f64).collect())
    };
    Diversity {
        generation,
        best: members[best].fitness * farm.money,
        mean: members.iter().map(|member| member.fitness).sum::<f64>() / members.len() as f64 * farm.money,
        genotypic: spread(&mut { genotype }),
        phenotypic: spread(&mut phenotype),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn combinations_are_encoded_as_the_paper_says() {
        assert_eq!(symbols(Entry { bins: [1, 14], ratio: 0.6 }), [0x1, 0xE, 6]);
        assert_eq!([0.64, 0.97, 1.0].map(|ratio| symbols(Entry { bins: [0, 1], ratio })[2]), [6, 9, 0]);
    }
}
