//! Semantic tokens: the lexer's classes, refined by what the index knows of each name.

use lsp_types::{
    SemanticToken, SemanticTokenModifier, SemanticTokenType as Type, SemanticTokens,
    SemanticTokensLegend, SemanticTokensParams,
};
use sheer_index::{Class, Kind, Role};

use crate::lsp::server::Reply;
use crate::lsp::workspace::Workspace;
use crate::tools;

const TYPES: [Type; 16] = [
    Type::KEYWORD,
    Type::COMMENT,
    Type::STRING,
    Type::NUMBER,
    Type::OPERATOR,
    Type::MACRO,
    Type::NAMESPACE,
    Type::INTERFACE,
    Type::TYPE,
    Type::TYPE_PARAMETER,
    Type::ENUM_MEMBER,
    Type::PROPERTY,
    Type::METHOD,
    Type::FUNCTION,
    Type::VARIABLE,
    Type::PARAMETER,
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.into(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION],
    }
}

pub fn semantic_tokens(
    workspace: &Workspace,
    params: SemanticTokensParams,
) -> Reply<SemanticTokens> {
    let analysis = workspace.analysis(&workspace.path(&params.text_document.uri)?)?;
    let (file, lines) = (analysis.root(), workspace.lines(analysis.root()));
    let (mut data, mut previous) = (Vec::new(), lsp_types::Position::default());
    for token in tools::tokens(file) {
        let end = file.span(token.range.clone()).end;
        let name = analysis
            .index
            .occurrences
            .at(end - 1)
            .filter(|it| it.span.end == end);
        let ty = match name.filter(|_| token.class != Class::Operator) {
            Some(occurrence) => Some(of_kind(occurrence.kind)),
            None => of_class(token.class),
        };
        let Some(token_type) = TYPES.iter().position(|it| Some(it) == ty.as_ref()) else {
            continue;
        };
        // Not every client can take a token of several lines.
        let mut start = token.range.start;
        for line in file.text()[token.range].split(['\n', '\r']) {
            let range = lines.range(start..start + line.len());
            start += line.len() + 1;
            if line.is_empty() {
                continue;
            }
            let delta_line = range.start.line - previous.line;
            data.push(SemanticToken {
                delta_line,
                delta_start: range.start.character
                    - if delta_line == 0 {
                        previous.character
                    } else {
                        0
                    },
                length: range.end.character - range.start.character,
                token_type: token_type as u32,
                token_modifiers_bitset: name.is_some_and(|it| it.role != Role::Use).into(),
            });
            previous = range.start;
        }
    }
    Ok(SemanticTokens {
        result_id: None,
        data,
    })
}

fn of_class(class: Class) -> Option<Type> {
    Some(match class {
        Class::Keyword => Type::KEYWORD,
        Class::Name => Type::VARIABLE,
        Class::Capitalised => Type::TYPE,
        Class::Qualifier => Type::NAMESPACE,
        Class::Operator => Type::OPERATOR,
        Class::Number => Type::NUMBER,
        Class::Text => Type::STRING,
        Class::Directive => Type::MACRO,
        Class::Comment => Type::COMMENT,
        Class::Punctuation | Class::Invalid => return None,
    })
}

fn of_kind(kind: Kind) -> Type {
    match kind {
        Kind::Module => Type::NAMESPACE,
        Kind::Interface => Type::INTERFACE,
        Kind::Type => Type::TYPE,
        Kind::TypeVariable => Type::TYPE_PARAMETER,
        Kind::Constructor => Type::ENUM_MEMBER,
        Kind::Field => Type::PROPERTY,
        Kind::Method => Type::METHOD,
        Kind::Function => Type::FUNCTION,
        Kind::Value => Type::VARIABLE,
        Kind::Parameter => Type::PARAMETER,
    }
}
