//! The machine that the figures come from.

use std::{env, fmt, fs, thread};

pub struct Hardware {
    pub processor: String,
    /// Those that this process may use.
    pub cores: usize,
    pub memory_bytes: u64,
    pub system: String,
}

impl Hardware {
    pub fn detect() -> Hardware {
        let kilobytes = field("/proc/meminfo", "MemTotal")
            .and_then(|text| text.trim_end_matches(" kB").parse::<u64>().ok());
        let kernel = fs::read_to_string("/proc/sys/kernel/osrelease").unwrap_or_default();
        Hardware {
            processor: field("/proc/cpuinfo", "model name").unwrap_or(env::consts::ARCH.into()),
            cores: thread::available_parallelism().map_or(1, usize::from),
            memory_bytes: kilobytes.unwrap_or(0) * 1024,
            system: format!("Linux {} on {}", kernel.trim(), env::consts::ARCH),
        }
    }
}

impl fmt::Display for Hardware {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (processor, cores, system) = (&self.processor, self.cores, &self.system);
        let gigabytes = self.memory_bytes as f64 / 1e9;
        write!(
            formatter,
            "{processor}, {cores} cores, {gigabytes:.0} GB, {system}"
        )
    }
}

/// The value in the file's first line `name: value`.
fn field(path: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let mut fields = text.lines().filter_map(|line| line.split_once(':'));
    Some(fields.find(|field| field.0.trim() == name)?.1.trim().into())
}
