//! The job list, joined to the table of orders if there is one.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::{Reader, rivals};
use crate::error::ensure;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::text::{self, quoted};
use crate::io::sheet::words::{Field, Role, Term};
use crate::suggest::Suggestion;
use crate::{MAX_OPERATIONS, Result, fallible};

/// A row of the job list, and the row of its order.
#[derive(Clone, Copy)]
pub struct Entry<'t> {
    pub line: Line<'t>,
    pub order: Option<Line<'t>>,
}

/// A column of the job list or of the orders.
#[derive(Clone, Copy)]
pub struct Joined<'t> {
    pub column: &'t Column,
    pub of_order: bool,
}

impl<'t> Entry<'t> {
    /// The row that has a filled cell in `joined`, with the column.
    pub fn at(self, joined: Option<Joined<'t>>) -> Result<Option<(Line<'t>, &'t Column)>> {
        let Some(Joined { column, of_order }) = joined else { return Ok(None) };
        let Some(line) = (if of_order { self.order } else { Some(self.line) }) else { return Ok(None) };
        Ok(line.cell(column)?.map(|_| (line, column)))
    }
}

/// The table with the durations, and what it is joined to.
#[derive(Clone, Copy)]
pub struct List<'t> {
    pub table: &'t Table,
    pub orders: Option<&'t Table>,
    /// If the table has a routing a product: the column of products in it, and that in the orders.
    pub products: Option<(&'t Column, &'t Column)>,
}

impl<'t> List<'t> {
    /// The tables that speak of each order, each with whether it is that of the orders.
    pub fn of_orders(self) -> impl Iterator<Item = (&'t Table, bool)> {
        let own = self.products.is_none().then_some((self.table, false));
        own.into_iter().chain(self.orders.map(|orders| (orders, true)))
    }

    /// The column that would be found for `field`, which is not yet in use.
    pub fn peek(self, field: Field) -> Option<Joined<'t>> {
        self.of_orders().find_map(|(table, of_order)| {
            rivals(table, field).first().filter(|it| it.census.filled > 0).map(|&column| Joined { column, of_order })
        })
    }
}

impl<'t> Reader<'t, '_> {
    /// Reads the table that holds the durations, in whichever layout it has.
    pub(super) fn read_list(&mut self, table: &'t Table, routes: Option<&'t Table>) -> Result<&'static str> {
        ensure!(table.rows().len() > 0, Syntax, "{table}: there are no rows under the header ({})", table.headers());
        let list = self.join(table);
        let before = self.draft.jobs.len();
        let holds = match self.steps_across(table, routes)? {
            Some(steps) => self.read_job_rows(list, routes, &steps)?,
            None => self.read_operation_rows(list)?,
        };
        ensure!(self.draft.jobs.len() > before, Syntax, "{table}: there are no jobs under the header");
        routes.into_iter().for_each(|routes| self.remarks.holds(routes, "the machine of each step"));
        Ok(if list.products.is_some() { "a routing a product" } else { holds })
    }

    fn join(&self, table: &'t Table) -> List<'t> {
        let tables = self.having(Role::Jobs);
        let by_product = |&orders: &&'t Table| {
            let (key, products) = table.product_key().zip(orders.products_of(table))?;
            let has_own_key = orders.candidates(Field::Job).iter().any(|job| job.index != products.index);
            let repeats = orders.names_in(products).len() < products.census.filled;
            let is_joined = has_own_key || repeats || table.is_about(Term::Sheet(Role::Routes));
            is_joined.then(|| List {
                table,
                orders: Some(orders),
                products: Some((key.take(Field::Product), products.take(Field::Product))),
            })
        };
        let says_much =
            |orders: &&&Table| [Field::Quantity, Field::Status, Field::OrderStatus].iter().any(|&it| orders.has(it));
        let orders = tables.iter().find(says_much).or(tables.first()).copied();
        tables.iter().find_map(by_product).unwrap_or(List { table, orders, products: None })
    }

    /// Finds `field` in the job list, or else among the orders.
    pub(super) fn find_joined(&mut self, list: List<'t>, field: Field) -> Option<Joined<'t>> {
        let of_order = list.peek(field)?.of_order;
        let table = list.orders.filter(|_| of_order).unwrap_or(list.table);
        self.find(table, field).map(|column| Joined { column, of_order })
    }

    /// The rows of the list, each with its order. `key` holds the list's jobs or products, if anything does.
    pub(super) fn entries(&mut self, list: List<'t>, key: Option<&'t Column>) -> Result<Vec<Entry<'t>>> {
        let lines = self.job_lines(list.table, key)?;
        let Some((orders, key)) = list.orders.zip(key) else {
            return fallible::collect(lines.into_iter().map(|line| Entry { line, order: None }));
        };
        if let Some((_, products)) = list.products {
            return self.routed_orders(orders, products, &lines, key);
        }
        let order_key = self.job_column(orders)?;
        let mut by_name = HashMap::new();
        for order in orders.lines() {
            if let Some(name) = order.row.get(order_key.index) {
                by_name.entry(text::fold_code(name.raw)).or_insert(order);
            }
        }
        let mut order = None;
        fallible::collect(lines.into_iter().map(|line| {
            order = line.row.get(key.index).map_or(order, |name| by_name.get(&text::fold_code(name.raw)).copied());
            Entry { line, order }
        }))
    }

    /// For each order, the rows of its product's routing.
    fn routed_orders(
        &mut self,
        orders: &'t Table,
        products: &'t Column,
        lines: &[Line<'t>],
        key: &Column,
    ) -> Result<Vec<Entry<'t>>> {
        let mut routings: HashMap<String, Vec<Line<'t>>> = HashMap::new();
        let mut product = None;
        for &line in lines {
            product = line.cell(key)?.map(|cell| text::fold_code(cell.raw)).or(product);
            routings.entry(product.clone().ok_or_else(|| line.missing(key, "product"))?).or_default().push(line);
        }
        let job = rivals(orders, Field::Job).first().copied();
        let mut entries = Vec::new();
        self.remarks.turn_to(orders);
        for order in self.job_lines(orders, Some(job.map_or(products, |job| job.take(Field::Job))))? {
            let name = order.cell(products)?.ok_or_else(|| order.missing(products, "product"))?.name();
            let Some(routing) = routings.get(&text::fold_code(&name)) else {
                if self.is_filtered_out(order) {
                    continue;
                }
                let hint =
                    Suggestion(&name, lines.iter().filter_map(|line| line.row.get(key.index)).map(|cell| cell.raw));
                let flag = format!("--where {}", quoted(&format!("{}!={name}", products.heading.text)));
                let cause = format_args!("has no routing{hint}; add one, or leave its orders out with {flag}");
                return Err(order.refuse(products, cause));
            };
            let fits = entries.len() + routing.len() <= 2 * MAX_OPERATIONS;
            ensure!(fits, TooLarge, "{orders}, row {}: more than {MAX_OPERATIONS} operations", order.row.number());
            routing.iter().try_for_each(|&line| fallible::push(&mut entries, Entry { line, order: Some(order) }))?;
        }
        lines.iter().take(1).for_each(|line| self.remarks.turn_to(line.table));
        Ok(entries)
    }
}
