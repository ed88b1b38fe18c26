//! Generates the JSON Schemas from the serde types. `npm run generate` writes them, and the TypeScript types from them.

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value};

/// Compares a type's schema with its file in `pkg-template/schemas`, or writes it there if `UPDATE_SCHEMAS` is set.
pub fn check<T: JsonSchema>(name: &str) {
    let mut schema = SchemaSettings::draft07().for_serialize().into_generator().into_root_schema_for::<T>().to_value();
    tidy(&mut schema);
    let definitions = schema["definitions"].as_object().into_iter().flatten();
    schema["definitions"] = definitions.map(|(name, definition)| (camel_case(name), definition.clone())).collect();
    schema["title"] = format!("gotestlog {name}").into();
    let path = format!("{}/pkg-template/schemas/{name}.schema.json", env!("CARGO_MANIFEST_DIR"));
    let text = serde_json::to_string_pretty(&schema).unwrap() + "\n";
    if std::env::var_os("UPDATE_SCHEMAS").is_some() {
        std::fs::write(&path, &text).unwrap();
    }
    assert!(std::fs::read_to_string(&path).unwrap() == text, "{path} is out of date; run `npm run generate`");
}

/// Other schemas may refer to the definitions by these names.
fn camel_case(name: &str) -> String {
    name[..1].to_lowercase() + &name[1..]
}

fn tidy(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(tidy),
        Value::Object(schema) => {
            schema.values_mut().for_each(tidy);
            if ["type", "allOf", "anyOf", "$ref"].iter().any(|keyword| schema.contains_key(*keyword)) {
                tidy_keywords(schema);
            }
        }
        _ => {}
    }
}

fn tidy_keywords(schema: &mut Map<String, Value>) {
    // Strict validators refuse formats such as "uint32".
    schema.retain(|keyword, value| !matches!(&**keyword, "format" | "default") && value != "");
    if let Some((path, name)) = schema.get("$ref").and_then(|target| target.as_str()?.rsplit_once('/')) {
        schema["$ref"] = format!("{path}/{}", camel_case(name)).into();
    }
    // `None` is left out, and never written as null.
    if let Some(Value::Array(types)) = schema.get("type") {
        schema["type"] = types[0].clone();
    }
    if let Some(choices) = schema.get("anyOf").filter(|choices| choices[1]["type"] == "null").cloned() {
        schema.shift_remove("anyOf");
        schema.insert("allOf".into(), vec![choices[0].clone()].into());
    }
}

#[test]
fn the_report_schema_matches_the_model() {
    check::<super::Report>("report");
}
