//! A small, fast, embeddable WAM Prolog engine.
