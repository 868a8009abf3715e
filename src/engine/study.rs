use serde_json::Value;
use web_time::Instant;

use super::dispatch::Run;
use crate::common::problem::Problems;
use crate::search::Study;

pub struct Studying(pub Box<dyn Study>);

impl Run for Studying {
    fn advance(&mut self, seconds: f64) -> Result<bool, Problems> {
        let started = Instant::now();
        while !self.0.step()? {
            if started.elapsed().as_secs_f64() >= seconds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn progress(&self) -> f64 {
        self.0.progress().min(1.0)
    }

    fn result(&mut self) -> Result<Option<Value>, Problems> {
        Ok(self.0.answer())
    }

    #[cfg(not(target_family = "wasm"))]
    fn text(&mut self) -> Result<String, Problems> {
        Ok(self.0.text())
    }
}
