//! Parses modules, packages and their items.

use super::statement::CHECKS;
use super::tokens::Tokens;
use super::tree::{
    Connection, Declaration, Expr, Form, Function, Generate, Instance, Item, Module, Result, Role,
    Stmt,
};

/// Items that drive nothing from clock to clock.
const INERT: [&str; 9] = [
    "initial",
    "final",
    "property",
    "sequence",
    "covergroup",
    "bind",
    "genvar",
    "timeunit",
    "timeprecision",
];

fn continuous(body: Stmt) -> Item {
    let clocked = false;
    Item::Always { clocked, body }
}

impl Tokens<'_> {
    /// All of a file.
    pub fn modules(&mut self) -> Vec<Module> {
        let mut modules = Vec::new();
        while !self.peek().is_empty() {
            let (start, mut items) = (self.here(), Vec::new());
            let read = self.attempt(|tokens| match tokens.peek() {
                "module" | "package" => tokens.module().map(|module| modules.push(module)),
                _ => tokens.readable_item(&mut items),
            });
            if let Err(fault) = read {
                self.pass_over();
                items = vec![Item::Unread(self.since(start), Some(fault))];
            }
            let (name, is_package) = (String::new(), true);
            modules.extend((!items.is_empty()).then_some(Module {
                name,
                is_package,
                items,
            }));
        }
        modules
    }

    fn module(&mut self) -> Result<Module> {
        let is_package = self.take() == "package";
        self.skip("automatic");
        let (name, mut items) = (self.word()?.into(), Vec::new());
        while self.peek() == "import" {
            self.readable_item(&mut items)?;
        }
        if self.skip("#") {
            items.extend(
                self.formals(Role::Parameter)?
                    .into_iter()
                    .map(Item::Declare),
            );
        }
        // Bare names are declared again below.
        let is_bare = [",", ")"].contains(&self.ahead(2));
        let ports = self.formals(Role::Input)?.into_iter();
        items.extend(ports.filter(|_| !is_bare).map(Item::Declare));
        self.expect(";")?;
        while !self.skip(if is_package {
            "endpackage"
        } else {
            "endmodule"
        }) {
            self.item(&mut items)?;
        }
        self.label()?;
        Ok(Module {
            name,
            is_package,
            items,
        })
    }

    /// The declarations in brackets after the name of a module or a function, if it has any.
    fn formals(&mut self, role: Role) -> Result<Vec<Declaration>> {
        if !self.skip("(") || self.skip(")") {
            return Ok(Vec::new());
        }
        let formals = self.declarations(role)?;
        self.expect(")").map(|()| formals)
    }

    fn item(&mut self, items: &mut Vec<Item>) -> Result<()> {
        let (start, mut own) = (self.here(), Vec::new());
        match self.attempt(|tokens| tokens.nested(|tokens| tokens.readable_item(&mut own))) {
            Ok(()) => items.append(&mut own),
            Err(fault) if self.at_an_end() => return Err(fault),
            Err(fault) => {
                self.pass_over();
                items.push(Item::Unread(self.since(start), Some(fault)));
            }
        }
        Ok(())
    }

    fn readable_item(&mut self, items: &mut Vec<Item>) -> Result<()> {
        self.leading_label()?;
        let start = self.here();
        let word = self.peek();
        let item = if self.skip("generate") || self.skip("endgenerate") || self.skip(";") {
            return Ok(());
        } else if INERT.contains(&word) || CHECKS.contains(&word) || word.starts_with('$') {
            self.pass_over();
            Item::Unread(self.since(start), None)
        } else if self.skip("assign") {
            let assigns = self.list(Self::assignment)?.into_iter();
            items.extend(assigns.map(|assign| continuous(Stmt::Assign(assign.into()))));
            return self.expect(";");
        } else if self.skip("import") {
            items.extend(self.list(Self::import)?);
            return self.expect(";");
        } else if self.skip("always_comb") || self.skip("always_latch") {
            continuous(self.branch(start)?)
        } else if self.skip("always_ff") || self.skip("always") {
            let clocked = self.is_clocked()?;
            let body = self.branch(start)?;
            Item::Always { clocked, body }
        } else if self.skip("function") {
            Item::Function(self.function()?)
        } else if self.skip("if") {
            let (condition, yes) = (self.condition()?, self.generate()?);
            let no = self.skip("else").then(|| self.generate()).transpose()?;
            Item::If(condition, yes, no.unwrap_or_default())
        } else if self.skip("for") {
            Item::For(self.loop_head()?, self.generate()?)
        } else if self.skip("case") {
            Item::Case(self.condition()?, self.arms(|tokens, _| tokens.generate())?)
        } else if ["task", "interface", "class"].contains(&word) {
            return Err(self.unexpected());
        } else if self.at_a_declaration() {
            for mut declared in self.declarations(Role::Variable)? {
                let assign = declared.take_value(word == "wire");
                items.push(Item::Declare(declared));
                items.extend(assign.map(continuous));
            }
            return self.expect(";");
        } else {
            Item::Instance(self.instance()?)
        };
        items.push(item);
        Ok(())
    }

    /// Reads `@(posedge CLOCK)` or `@*`.
    fn is_clocked(&mut self) -> Result<bool> {
        self.expect("@")?;
        if self.skip("*") {
            return Ok(false);
        }
        self.expect("(")?;
        let clocked = !self.skip("*");
        if clocked {
            self.expect("posedge")?;
            self.word()?;
        }
        self.expect(")").map(|()| clocked)
    }

    fn import(&mut self) -> Result<Item> {
        let (start, package) = (self.here(), self.word()?);
        self.expect("::")?;
        let name = Form::Name(format!("{package}::{}", self.take()));
        Ok(Item::Import(self.node(start, name, Vec::new())))
    }

    fn generate(&mut self) -> Result<Generate> {
        let (mut label, mut items) = (self.leading_label()?, Vec::new());
        if self.skip("begin") {
            label += &self.label()?;
            while !self.skip("end") {
                self.item(&mut items)?;
            }
            self.label()?;
        } else {
            self.item(&mut items)?;
        }
        Ok(Generate { label, items })
    }

    fn function(&mut self) -> Result<Function> {
        self.skip("static");
        let (kind, name) = (self.kind()?, self.word()?.into());
        let mut arguments = self.formals(Role::Input)?;
        self.expect(";")?;
        let (mut locals, body) = self.block("endfunction")?;
        arguments.extend(
            locals.extract_if(.., |local| matches!(local.role, Role::Input | Role::Output)),
        );
        let body = Stmt::Block(locals, body);
        Ok(Function {
            name,
            kind,
            arguments,
            body,
        })
    }

    fn instance(&mut self) -> Result<Instance> {
        let module = self.name()?;
        let parameters = self.skip("#").then(|| self.connections()).transpose()?;
        let (name, (ports, wildcard)) = (self.word()?.into(), self.connections()?);
        self.expect(";")?;
        let parameters = parameters.unwrap_or_default().0;
        Ok(Instance {
            module,
            name,
            parameters,
            ports,
            wildcard,
        })
    }

    /// With whether `.*` is among them.
    fn connections(&mut self) -> Result<(Vec<Connection>, bool)> {
        self.expect("(")?;
        let all = self.list(|tokens| {
            if tokens.skip(".*") {
                return Ok(None);
            }
            let inside = tokens.skip(".").then(|| tokens.name()).transpose()?;
            let outside = match inside {
                None => tokens.unless_open()?,
                Some(_) if tokens.skip("(") => (tokens.unless_open()?, tokens.expect(")")?).0,
                Some(_) => inside.clone(),
            };
            Ok(Some(Connection { inside, outside }))
        })?;
        self.expect(")")?;
        let wildcard = all.iter().any(Option::is_none);
        Ok((all.into_iter().flatten().collect(), wildcard))
    }

    fn unless_open(&mut self) -> Result<Option<Expr>> {
        let is_open = [",", ")"].contains(&self.peek());
        (!is_open).then(|| self.expression()).transpose()
    }
}
