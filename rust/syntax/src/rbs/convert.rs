//! The tree of the `ruby-rbs` crate to ours.

use rtr_ir::Name;
use ruby_rbs::node::{self as tree, AliasKind, AttributeKind, MethodDefinitionKind, Node, NodeList, RBSHash};

use super::{Applied, Block, Class, ClassKind, Declaration, Function, Keyword, MethodType, Side, Type};

/// The C parser recurses with no limit of its own.
const MAX_NESTING: usize = 200;

/// The parser's errors have no position.
pub fn parse(text: &str) -> Result<Vec<Declaration>, String> {
    if let Some(index) = first_deep_line(text) {
        return Err(format!("brackets are nested more than {MAX_NESTING} deep at line {}", index + 1));
    }
    // Older RBS, such as that of FileUtils in Ruby 3.1, has `void` where the parser now refuses it.
    parse_strictly(text).or_else(|error| match error.contains("void") {
        true => parse_strictly(&without_void(text)),
        false => Err(error),
    })
}

fn without_void(text: &str) -> String {
    let is_separator = |letter: char| !letter.is_alphanumeric() && letter != '_';
    let is_void = |piece: &str| piece.trim_end_matches(is_separator) == "void";
    let replace = |piece: &str| if is_void(piece) { piece.replace("void", "untyped") } else { piece.to_owned() };
    text.split_inclusive(is_separator).map(replace).collect()
}

fn parse_strictly(text: &str) -> Result<Vec<Declaration>, String> {
    // The C lexer looks for a terminator.
    let terminated = format!("{text}\n\0");
    Ok(declarations(&tree::parse(&terminated[..terminated.len() - 1])?.declarations()))
}

/// Overloads, as they follow `def name:`.
pub fn parse_method_type(text: &str) -> Result<Vec<MethodType>, String> {
    match only_member(&format!("def it: {text}"))? {
        Declaration::Method { overloads, .. } => Ok(overloads),
        _ => Err("expected a method type".to_owned()),
    }
}

pub fn parse_type(text: &str) -> Result<Type, String> {
    match only_member(&format!("@it: {text}"))? {
        Declaration::Variable { ty, .. } => Ok(ty),
        _ => Err("expected a type".to_owned()),
    }
}

fn first_deep_line(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut goes_too_deep = |byte| {
        depth = (depth + usize::from(b"([{".contains(&byte))).saturating_sub(b")]}".contains(&byte).into());
        depth > MAX_NESTING
    };
    text.lines().position(|line| line.bytes().take_while(|&byte| byte != b'#').any(&mut goes_too_deep))
}

fn only_member(text: &str) -> Result<Declaration, String> {
    let member = match parse(&format!("class It\n{text}\nend"))?.pop() {
        Some(Declaration::Class(mut class)) => class.members.pop(),
        _ => None,
    };
    member.ok_or_else(|| "expected a type".to_owned())
}

fn declarations(nodes: &NodeList<'_>) -> Vec<Declaration> {
    let mut all = Vec::new();
    for node in nodes.iter() {
        add_members(&node, &mut all);
        all.extend(declaration(&node));
    }
    all
}

fn declaration(node: &Node<'_>) -> Option<Declaration> {
    let class = |kind, name, parameters, superclass, members| {
        let (name, parameters, members) = (path(&name), variables(&parameters), declarations(&members));
        Declaration::Class(Class { kind, name, parameters, superclass, members })
    };
    let variable = |name, side, node| Declaration::Variable { name: symbol(&name), side, ty: ty(&node) };
    let mixin = |module, side, is_prepended| Declaration::Mixin { module, side, is_prepended };
    Some(match node {
        Node::Class(it) => {
            let superclass = it.super_class().map(|parent| applied(&parent.name(), &parent.args()));
            class(ClassKind::Class, it.name(), it.type_params(), superclass, it.members())
        }
        Node::Module(it) => class(ClassKind::Module, it.name(), it.type_params(), None, it.members()),
        Node::Interface(it) => class(ClassKind::Interface, it.name(), it.type_params(), None, it.members()),
        Node::ClassAlias(it) => Declaration::ClassAlias { new: path(&it.new_name()), old: path(&it.old_name()) },
        Node::ModuleAlias(it) => Declaration::ClassAlias { new: path(&it.new_name()), old: path(&it.old_name()) },
        Node::Constant(it) => Declaration::Constant { name: path(&it.name()), ty: ty(&it.type_()) },
        Node::TypeAlias(it) => {
            let parameters = variables(&it.type_params());
            Declaration::TypeAlias { name: path(&it.name()), parameters, ty: ty(&it.type_()) }
        }
        Node::Global(it) => variable(it.name(), Side::Instance, it.type_()),
        Node::InstanceVariable(it) => variable(it.name(), Side::Instance, it.type_()),
        Node::ClassVariable(it) => variable(it.name(), Side::Instance, it.type_()),
        Node::ClassInstanceVariable(it) => variable(it.name(), Side::Singleton, it.type_()),
        Node::Include(it) => mixin(applied(&it.name(), &it.args()), Side::Instance, false),
        Node::Prepend(it) => mixin(applied(&it.name(), &it.args()), Side::Instance, true),
        Node::Extend(it) => mixin(applied(&it.name(), &it.args()), Side::Singleton, false),
        Node::Alias(it) => {
            let side = if it.kind() == AliasKind::Singleton { Side::Singleton } else { Side::Instance };
            Declaration::MethodAlias { new: symbol(&it.new_name()), old: symbol(&it.old_name()), side }
        }
        _ => return None,
    })
}

/// One member may declare two methods.
fn add_members(node: &Node<'_>, all: &mut Vec<Declaration>) {
    let (name, kind, value, reads, writes) = match node {
        Node::AttrReader(it) => (it.name(), it.kind(), ty(&it.type_()), true, false),
        Node::AttrWriter(it) => (it.name(), it.kind(), ty(&it.type_()), false, true),
        Node::AttrAccessor(it) => (it.name(), it.kind(), ty(&it.type_()), true, true),
        Node::MethodDefinition(it) => return add_method(it, all),
        _ => return,
    };
    let side = if kind == AttributeKind::Singleton { Side::Singleton } else { Side::Instance };
    let method = |name, required| {
        let overloads = vec![MethodType::new(Function::new(required, value.clone()), None)];
        Declaration::Method { name, side, overloads, extends_earlier: false }
    };
    all.extend(reads.then(|| method(symbol(&name), Vec::new())));
    all.extend(writes.then(|| method(format!("{name}=").into(), vec![value.clone()])));
}

fn add_method(method: &tree::MethodDefinitionNode<'_>, all: &mut Vec<Declaration>) {
    let sides: &[Side] = match method.kind() {
        MethodDefinitionKind::Instance => &[Side::Instance],
        MethodDefinitionKind::Singleton => &[Side::Singleton],
        MethodDefinitionKind::SingletonInstance => &[Side::Instance, Side::Singleton],
    };
    for &side in sides {
        let overloads = method.overloads().iter().filter_map(|node| overload(&node)).collect();
        let (name, extends_earlier) = (symbol(&method.name()), method.overloading());
        all.push(Declaration::Method { name, side, overloads, extends_earlier });
    }
}

fn overload(node: &Node<'_>) -> Option<MethodType> {
    let Node::MethodDefinitionOverload(overload) = node else { return None };
    let Node::MethodType(method) = overload.method_type() else { return None };
    let block = method.block().map(|block| Block { function: function(&block.type_()), is_required: block.required() });
    Some(MethodType::new(function(&method.type_()), block))
}

fn function(node: &Node<'_>) -> Function {
    let it = match node {
        Node::FunctionType(it) => it,
        Node::UntypedFunctionType(it) => return Function::variadic(ty(&it.return_type())),
        _ => return Function::new(Vec::new(), Type::Any),
    };
    let keywords =
        |hash, is_required| fields(&hash).into_iter().map(move |(name, ty)| Keyword { name, ty, is_required });
    Function {
        required: types(&it.required_positionals()),
        optional: types(&it.optional_positionals()),
        rest: it.rest_positionals().as_ref().map(ty),
        trailing: types(&it.trailing_positionals()),
        keywords: keywords(it.required_keywords(), true).chain(keywords(it.optional_keywords(), false)).collect(),
        keyword_rest: it.rest_keywords().as_ref().map(ty),
        result: ty(&it.return_type()),
        names: Vec::new(),
    }
}

fn ty(node: &Node<'_>) -> Type {
    match node {
        Node::FunctionParam(it) => ty(&it.type_()),
        Node::RecordFieldType(it) if it.required() => ty(&it.type_()),
        Node::RecordFieldType(it) => Type::Union(vec![ty(&it.type_()), Type::Nil]),
        Node::VoidType(_) => Type::Void,
        Node::BottomType(_) => Type::Bottom,
        Node::NilType(_) => Type::Nil,
        Node::BoolType(_) => Type::Bool,
        Node::SelfType(_) => Type::Receiver,
        Node::InstanceType(_) => Type::Instance,
        Node::ClassType(_) => Type::Class,
        Node::VariableType(it) => Type::Variable(symbol(&it.name())),
        Node::ClassInstanceType(it) => Type::Named(applied(&it.name(), &it.args())),
        Node::InterfaceType(it) => Type::Named(applied(&it.name(), &it.args())),
        Node::AliasType(it) => Type::Alias(applied(&it.name(), &it.args())),
        Node::ClassSingletonType(it) => Type::Singleton(path(&it.name())),
        Node::OptionalType(it) => Type::Union(vec![ty(&it.type_()), Type::Nil]),
        Node::UnionType(it) => Type::Union(types(&it.types())),
        Node::TupleType(it) => Type::Tuple(types(&it.types())),
        Node::RecordType(it) => Type::Record(fields(&it.all_fields())),
        Node::ProcType(it) => Type::Proc(function(&it.type_()).into()),
        Node::LiteralType(it) => match it.literal() {
            Node::Bool(truth) => Type::Truth(truth.value()),
            Node::Symbol(name) => Type::Symbol(symbol(&name)),
            Node::Integer(_) => Type::Literal("Integer".into()),
            _ => Type::Literal("String".into()),
        },
        _ => Type::Any,
    }
}

fn types(nodes: &NodeList<'_>) -> Vec<Type> {
    nodes.iter().map(|node| ty(&node)).collect()
}

fn fields(hash: &RBSHash<'_>) -> Vec<(Name, Type)> {
    let field = |(key, value)| if let Node::Symbol(key) = key { Some((symbol(&key), ty(&value))) } else { None };
    hash.iter().filter_map(field).collect()
}

fn variables(nodes: &NodeList<'_>) -> Vec<Name> {
    let variable = |node| if let Node::TypeParam(it) = node { Some(symbol(&it.name())) } else { None };
    nodes.iter().filter_map(variable).collect()
}

fn applied(name: &tree::TypeNameNode<'_>, arguments: &NodeList<'_>) -> Applied {
    Applied { name: path(name), arguments: types(arguments) }
}

fn path(name: &tree::TypeNameNode<'_>) -> Name {
    let namespace = name.namespace();
    let mut text = String::from(if namespace.absolute() { "::" } else { "" });
    for part in namespace.path().iter() {
        if let Node::Symbol(part) = part {
            text.extend([&*symbol(&part), "::"]);
        }
    }
    (text + &symbol(&name.name())).into()
}

fn symbol(node: &tree::SymbolNode<'_>) -> Name {
    String::from_utf8_lossy(node.as_bytes()).into()
}
