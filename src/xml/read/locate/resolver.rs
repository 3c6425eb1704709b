//! Searches for a file in the order that xmllint does: first where its address points, and then in
//! the catalogs.
//!
//! The caller supplies the function that opens files, so this module never touches the disk.

use super::catalog::{Answer, Catalog, Key, unwrap_urn};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Stop};
use crate::xml::read::document::Tree;
use crate::xml::read::markup::{Address, scheme};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};

/// Reads a file whole.
pub type Open<'a> = dyn Fn(&Path) -> Result<Vec<u8>, Diagnostic> + 'a;

const SYSTEM_CATALOG: &str = "/etc/xml/catalog";

pub struct Resolver<'a> {
    open: &'a Open<'a>,
    budget: &'a Budget,
    roots: Vec<Address>,
    /// The catalogs read so far. Each is read when it is first needed.
    catalogs: FxHashMap<Address, Catalog>,
    /// Warnings about catalogs that could not be read. The standard says to go on without them.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    /// `catalogs` lists the catalog files, separated by white space. If it is `None`, the system's
    /// catalog is used.
    pub fn new(catalogs: Option<&str>, open: &'a Open<'a>, budget: &'a Budget) -> Resolver<'a> {
        let here = Address::File(PathBuf::new());
        let roots = catalogs
            .unwrap_or(SYSTEM_CATALOG)
            .split_whitespace()
            .map(|root| here.join(root))
            .collect();
        Resolver { open, budget, roots, catalogs: FxHashMap::default(), warnings: Vec::new() }
    }

    /// Finds and reads the file that a text at `base` names by `reference`, and perhaps by a
    /// `public` identifier too. Returns its path and its bytes.
    pub fn load(
        &mut self,
        public: Option<&str>,
        reference: &str,
        base: &Address,
    ) -> Result<(PathBuf, Vec<u8>), Diagnostic> {
        let address = base.join(reference);
        let failure = match self.read(&address) {
            Err(failure) if failure.stop.is_none() => failure,
            outcome => return outcome,
        };
        let system =
            if scheme(reference).is_some() { reference.to_owned() } else { address.to_string() };
        let unwrapped = unwrap_urn(public.unwrap_or(&system));
        let mut query = vec![(Key::System, system.as_str())];
        query.extend(unwrapped.as_deref().or(public).map(|public| (Key::Public, public)));
        let found = match self.search(query)? {
            Some(Address::Remote(uri)) => self.search(vec![(Key::Uri, &uri)])?,
            None => self.search(vec![(Key::Uri, &system)])?,
            file => file,
        };
        self.read(&found.ok_or_else(|| {
            let public = public.map(|public| format!(" or \"{public}\"")).unwrap_or_default();
            failure.help(format!(
                "keep a copy where the schema looks for it, or map that address{public} to one in \
                 a catalog named by XML_CATALOG_FILES"
            ))
        })?)
    }

    fn read(&self, address: &Address) -> Result<(PathBuf, Vec<u8>), Diagnostic> {
        match address {
            Address::File(path) => Ok((path.clone(), (self.open)(path)?)),
            Address::Remote(uri) => Err(Diagnostic::error(format!(
                "no catalog resolves {uri}, and nothing is ever fetched"
            ))),
        }
    }

    /// Searches the catalogs depth first, as section 7.1.2 of the standard says. In each catalog,
    /// the parts of `query` are tried in order.
    fn search(&mut self, mut query: Vec<(Key, &str)>) -> Result<Option<Address>, Stop> {
        let mut pending: Vec<Address> = self.roots.iter().rev().cloned().collect();
        let mut asked = FxHashSet::default();
        while let Some(address) = pending.pop() {
            // Catalogs may refer to each other in a circle. But a delegation narrows the query, and
            // a catalog may answer the narrower one differently.
            if !asked.insert((address.clone(), query.len())) {
                continue;
            }
            let catalog = self.catalog(address)?;
            match query
                .iter()
                .find_map(|&(key, text)| Some((catalog.look_up(key, text)?, (key, text))))
            {
                Some((Answer::Found(address), _)) => return Ok(Some(address)),
                Some((Answer::Delegated(delegates), part)) => {
                    (pending, query) = (delegates.into_iter().rev().collect(), vec![part]);
                }
                None => pending.extend(catalog.next.iter().rev().cloned()),
            }
        }
        Ok(None)
    }

    fn catalog(&mut self, address: Address) -> Result<&Catalog, Stop> {
        self.budget.poll()?;
        if !self.catalogs.contains_key(&address) {
            let tree = self
                .read(&address)
                .and_then(|(path, bytes)| Tree::read(&path, &bytes, self.budget));
            let catalog = tree.and_then(|tree| Catalog::new(&tree, &address));
            let catalog = catalog.or_else(|error| self.pass_over(&address, &error))?;
            self.catalogs.insert(address.clone(), catalog);
        }
        Ok(&self.catalogs[&address])
    }

    /// Warns of a catalog that could not be read, and returns an empty one in its place.
    fn pass_over(&mut self, address: &Address, error: &Diagnostic) -> Result<Catalog, Stop> {
        let place = error.place().map(|(_, place)| format!(" (line {})", place.line));
        // A system need not have a catalog, so its absence is worth no warning.
        if place.is_some() || address.to_string() != SYSTEM_CATALOG {
            let reason = error.message.clone() + &place.unwrap_or_default();
            self.warnings
                .push(Diagnostic::warning(format!("the catalog {address} is ignored: {reason}")));
        }
        error.stop.map_or(Ok(Catalog::default()), Err)
    }
}
