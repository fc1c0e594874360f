//! Renders the vocabulary as Rust.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use crate::vocabulary::{Attribute, Vocabulary};

/// `Tag`, `Attr` and the table of each element's attributes, for `src/ipc/vocabulary.rs`.
pub fn symbols(vocabulary: &Vocabulary) -> TokenStream {
    let tags = symbol_enum("Tag", vocabulary.elements.keys().map(String::as_str));
    let attrs = symbol_enum("Attr", vocabulary.attribute_names());
    let declarations = vocabulary.elements.iter().map(|(name, element)| {
        let (tag, attributes) = (camel(name), element.attributes.iter().map(|a| declaration(vocabulary, a)));
        quote!(Self::#tag => &[#(#attributes),*])
    });
    let with_text = vocabulary.elements.iter().filter(|(_, element)| element.has_text).map(|(name, _)| camel(name));
    quote! {
        #tags
        #attrs
        impl Tag {
            /// The attributes that some revision gives this element.
            pub fn declared(self) -> &'static [Declaration] {
                match self { #(#declarations,)* Self::Other(_) => &[] }
            }

            /// Whether some revision gives this element text.
            pub fn has_text(self) -> bool {
                matches!(self, #(Self::#with_text)|*)
            }
        }
    }
}

fn symbol_enum<'a>(name: &str, symbols: impl IntoIterator<Item = &'a str>) -> TokenStream {
    let name = format_ident!("{name}");
    let spelled = |symbol| if symbol == "IEC-61182" { "61182-2-X" } else { symbol };
    let (variants, spellings): (Vec<_>, Vec<_>) = symbols.into_iter().map(|s| (camel(s), spelled(s))).unzip();
    // Byte patterns compile to a decision tree; string patterns would be tried one by one.
    let patterns = spellings.iter().map(|spelling| Literal::byte_string(spelling.as_bytes()));
    let (count, indices) = (variants.len(), 0..variants.len());
    quote! {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum #name { #(#variants,)* Other(Name) }

        impl #name {
            /// How many the vocabulary has.
            pub const COUNT: usize = #count;
            const ALL: &[Self; #count] = &[#(Self::#variants),*];
            const SPELLINGS: &[&str; #count] = &[#(#spellings),*];

            /// The symbol spelled so, if the vocabulary has it.
            pub fn known(spelling: &str) -> Option<Self> {
                match spelling.as_bytes() { #(#patterns => Some(Self::#variants),)* _ => None }
            }

            /// A dense number, past `COUNT` for those that the vocabulary lacks.
            #[inline]
            pub(super) fn code(self) -> u32 {
                (match self { #(Self::#variants => #indices,)* Self::Other(name) => #count + name.index() }) as u32
            }
        }
    }
}

fn declaration(vocabulary: &Vocabulary, Attribute { name, type_name }: &Attribute) -> TokenStream {
    let attr = camel(name);
    let words = vocabulary.enumerations.get(type_name);
    let (of, words) =
        (format_ident!("{}", if words.is_some() { "Word" } else { type_name }), words.into_iter().flatten());
    quote!(Declaration { attr: Attr::#attr, of: Type::#of, words: &[#(#words),*] })
}

/// The enumerations and a view of each element, for `src/ipc/xml.rs`.
pub fn views(vocabulary: &Vocabulary) -> TokenStream {
    let enumerations = vocabulary.enumerations.iter().map(|(name, words)| {
        let (name, variants) = (format_ident!("{name}"), words.iter().map(|word| camel(word)));
        quote!(enumeration!(#name { #(#variants #words)* });)
    });
    let views = vocabulary.elements.iter().map(|(name, element)| {
        let (name, accessors) = (camel(name), element.attributes.iter().map(|a| accessor(vocabulary, a)));
        quote! {
            view!(#name);
            impl #name<'_> { #(#accessors)* }
        }
    });
    enumerations.chain(views).collect()
}

fn accessor(vocabulary: &Vocabulary, Attribute { name, type_name }: &Attribute) -> TokenStream {
    let (method, attr) = (Ident::new_raw(&words(name).join("_"), Span::call_site()), camel(name));
    let (output, body) = match type_name.as_str() {
        "Flag" => (quote!(bool), quote!(self.0.flag(Attr::#attr))),
        "Coordinate" | "Size" | "Rotation" | "Scale" | "Angle" | "Number" | "Measure" | "Integer" | "Count"
        | "Ordinal" | "Byte" | "SpokeCount" => (quote!(f64), quote!(self.0.number(Attr::#attr))),
        word if vocabulary.enumerations.contains_key(word) => {
            let word = format_ident!("{word}");
            (quote!(#word), quote!(#word::parse(self.0.str(Attr::#attr)?)))
        }
        _ => (quote!(Name), quote!(self.0.name(Attr::#attr))),
    };
    quote!(pub fn #method(self) -> Option<#output> { #body })
}

/// The words of a name in lower case: `OEMDesignNumber` gives `oem`, `design` and `number`.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for part in name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty()) {
        let bytes = part.as_bytes();
        let lower = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_lowercase);
        let mut start = 0;
        for at in (1..bytes.len()).filter(|&at| bytes[at].is_ascii_uppercase() && (lower(at - 1) || lower(at + 1))) {
            words.push(part[start..at].to_lowercase());
            start = at;
        }
        words.push(part[start..].to_lowercase());
    }
    words
}

/// The name as a type or variant.
pub fn camel(name: &str) -> Ident {
    if name == "other" {
        // `Attr::Other` is taken.
        return format_ident!("OtherText");
    }
    let joined: String = words(name).iter().map(|word| word[..1].to_uppercase() + &word[1..]).collect();
    format_ident!("{}{joined}", if joined.starts_with(|c: char| c.is_ascii_digit()) { "N" } else { "" })
}
