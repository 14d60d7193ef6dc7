//! `ks07xx._native`: a live display for Python. `ks07xx/_native.pyi` has its types and its words.
#![cfg(feature = "extension")]

use std::path::PathBuf;

use ks07xx_check::live::{self, Drive, Levels, Refusal};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString, PyTuple};

fn refused(refusal: Refusal) -> PyErr {
    PyValueError::new_err(refusal.to_string())
}

/// All of them or none, so that a bad one leaves the display as it was.
fn bytes_of(values: &Bound<PyAny>) -> PyResult<Vec<u8>> {
    if values.is_instance_of::<PyString>() {
        return Err(PyTypeError::new_err("give bytes or integers, not a str"));
    }
    let byte = |value: PyResult<Bound<PyAny>>| {
        let value: i128 = value?.extract()?;
        let message = || format!("{value} is not a byte, from 0 to 255");
        u8::try_from(value).map_err(|_| PyValueError::new_err(message()))
    };
    values.try_iter()?.map(byte).collect()
}

/// A violation or a warning. `str()` gives it in words.
#[pyclass(frozen, eq, get_all, module = "ks07xx")]
#[derive(PartialEq)]
struct Finding {
    code: String,
    text: String,
    time_ps: u64,
}

#[pymethods]
impl Finding {
    fn __str__(&self) -> &str {
        &self.text
    }

    fn __repr__(&self) -> String {
        format!("<{}>", self.text)
    }
}

fn findings(found: impl IntoIterator<Item = live::Finding>) -> Vec<Finding> {
    let convert = |found: live::Finding| Finding {
        code: found.code,
        text: found.text,
        time_ps: found.time_ps,
    };
    found.into_iter().map(convert).collect()
}

/// One chip just after reset, with zeros in RAM. It is a luma serial interface as it stands.
#[pyclass(module = "ks07xx")]
struct Display(live::Display);

#[pymethods]
impl Display {
    #[new]
    #[pyo3(signature = (part, **options))]
    fn new(part: &str, options: Option<&Bound<PyDict>>) -> PyResult<Self> {
        let pairs = options.into_iter().flatten();
        let words = pairs.map(|(name, value)| format!("{name}={value}").replace(' ', ""));
        let options = words.collect::<Vec<_>>().join(" ");
        live::Display::new(part, &options)
            .map(Self)
            .map_err(refused)
    }

    /// Writes instructions and their operands.
    #[pyo3(signature = (*bytes))]
    fn command(&mut self, bytes: &Bound<PyTuple>) -> PyResult<()> {
        self.0.command(&bytes_of(bytes)?);
        Ok(())
    }

    /// Writes display data.
    fn data(&mut self, bytes: &Bound<PyAny>) -> PyResult<()> {
        self.0.data(&bytes_of(bytes)?);
        Ok(())
    }

    /// Reads a byte of display data. The first read after an address is set is a dummy.
    fn read(&mut self) -> PyResult<u8> {
        self.0.read().map_err(refused)
    }

    /// Reads the status byte.
    fn status(&mut self) -> PyResult<u8> {
        self.0.status().map_err(refused)
    }

    /// Pulls RESETB low, or releases it.
    fn set_reset(&mut self, low: bool) {
        self.0.set_reset(low);
    }

    /// Does nothing. luma calls it as it closes its interface.
    fn cleanup(&self) {}

    /// Sets every pin from this time on, by the masks of those that are 1, x and z.
    #[pyo3(signature = (time_ps, high, x = 0, z = 0))]
    fn set_pins(&mut self, time_ps: u64, high: u32, x: u32, z: u32) -> PyResult<()> {
        let levels = Levels { high, x, z };
        self.0.set_pins(time_ps, levels).map_err(refused)
    }

    /// DB at this time: "released", "unknown" or "valid"; the byte; and when that changes.
    fn db(&mut self, time_ps: u64) -> PyResult<(&'static str, u8, Option<u64>)> {
        let (drive, until_ps) = self.0.db(time_ps).map_err(refused)?;
        Ok(match drive {
            Drive::Released => ("released", 0, until_ps),
            Drive::Unknown(inverse) => ("unknown", inverse, until_ps),
            Drive::Byte(byte) => ("valid", byte, until_ps),
        })
    }

    /// How lit each pixel is, from 0 to 1, by COM and then SEG pin.
    fn picture(&self) -> Vec<Vec<f64>> {
        self.0.picture()
    }

    /// Saves the glass as a PNG file.
    fn save_png(&self, path: PathBuf) -> PyResult<()> {
        Ok(self.0.save_png(&path)?)
    }

    /// The violations that have become certain since the last call.
    fn news(&mut self) -> Vec<Finding> {
        findings(self.0.news().iter().cloned())
    }

    /// The violations that were not news, the warnings, and the totals.
    fn report(&self) -> String {
        self.0.report()
    }

    /// The nine pages of RAM, each in SEG order.
    #[getter]
    fn ram<'py>(&self, py: Python<'py>) -> Vec<Bound<'py, PyBytes>> {
        let pages = self.0.ram().into_iter();
        pages.map(|page| PyBytes::new(py, &page)).collect()
    }

    /// The warnings if the run ends here.
    #[getter]
    fn warnings(&self) -> Vec<Finding> {
        findings(self.0.warnings())
    }

    /// The first 16 errors of each kind.
    #[getter]
    fn violations(&self) -> Vec<Finding> {
        findings(self.0.violations())
    }

    /// The number of errors if the run ends here, listed or not.
    #[getter]
    fn errors(&self) -> u64 {
        self.0.errors()
    }

    /// The number of bytes written or read.
    #[getter]
    fn transfers(&self) -> u64 {
        self.0.transfers()
    }

    /// The bus that the pins follow: "8080", "6800" or "serial".
    #[getter]
    fn bus(&self) -> &'static str {
        self.0.bus().word()
    }
}

/// The one pin that a signal's name can mean, such as "rs" for "A0".
#[pyfunction]
fn pin_called(name: &str) -> Option<String> {
    live::pin_called(name)
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add_class::<Display>()?;
    module.add_class::<Finding>()?;
    module.add_function(wrap_pyfunction!(pin_called, module)?)?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))
}
