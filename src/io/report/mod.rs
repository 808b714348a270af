//! Pages that work offline: a front with its Gantt charts, and a comparison of methods.
