//! The schemas say what the reader and the writer do.

use boon::{Compiler, Schemas};
use serde_json::{Value, json};
use shopfront::io::generate::{Kind, Recipe};
use shopfront::io::json::{Input, ResultReader, read_instance, write_result};
use shopfront::io::text::Format;
use shopfront::{Algorithm, Engine, Measure, Shop, TimeUnit, Transfer};

use crate::{INSTANCE_1, RESULT_1, WORKSHOP, WORKSHOP_PLAN, config, read, written};

const INSTANCE_SCHEMA: &str = include_str!("../../schemas/instance-1.schema.json");
const RESULT_SCHEMA: &str = include_str!("../../schemas/result-1.schema.json");

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn validator(schema: Value) -> impl Fn(&Value) -> bool {
    let (mut schemas, mut compiler) = (Schemas::new(), Compiler::new());
    compiler.add_resource("urn:schema", schema).unwrap();
    let index = compiler.compile("urn:schema", &mut schemas).unwrap();
    move |value| schemas.validate(value, index).is_ok()
}

/// The JSON pointer of every value inside `value`.
fn pointers(value: &Value, path: &str) -> Vec<String> {
    let inner: Vec<(String, &Value)> = match value {
        Value::Array(items) => {
            items.iter().enumerate().map(|(index, item)| (format!("{path}/{index}"), item)).collect()
        }
        Value::Object(members) => members.iter().map(|(key, item)| (format!("{path}/{key}"), item)).collect(),
        _ => Vec::new(),
    };
    inner.into_iter().flat_map(|(path, item)| pointers(item, &path).into_iter().chain([path])).collect()
}

/// `whole` with each of its values in turn replaced by the `others`, and each of its members left out.
fn variations(whole: &Value, others: &[Value]) -> Vec<(String, Value)> {
    let mut all = Vec::new();
    for pointer in pointers(whole, "") {
        for other in others {
            let mut changed = whole.clone();
            *changed.pointer_mut(&pointer).unwrap() = other.clone();
            all.push((format!("{pointer} = {other}"), changed));
        }
        let (mut changed, (parent, key)) = (whole.clone(), pointer.rsplit_once('/').unwrap());
        if let Some(members) = changed.pointer_mut(parent).unwrap().as_object_mut() {
            members.remove(key);
            all.push((format!("without {pointer}"), changed));
        }
    }
    all
}

#[test]
fn the_instance_schema_and_the_reader_agree() {
    let is_valid = validator(parsed(INSTANCE_SCHEMA));
    let others = json!([null, true, 1.5, -1, 0, (1_i64 << 47) + 1, "", [], {}, {"strange": []}]);
    // What relates one value to another is beyond a schema.
    let relations =
        ["unknown machine", "unknown resource", "unknown job", "cannot do it", "ends before it starts", "its period"];
    for (change, value) in
        [INSTANCE_1, WORKSHOP].iter().flat_map(|text| variations(&parsed(text), others.as_array().unwrap()))
    {
        match read_instance(value.to_string().as_bytes()) {
            Ok(builder) => assert!(is_valid(&value) || builder.finish().is_err(), "{change}"),
            Err(error) => {
                let related = relations.iter().any(|relation| error.message().contains(relation));
                assert!(!is_valid(&value) || related, "{change}: {error}");
            }
        }
    }
}

#[test]
fn what_the_result_schema_allows_can_be_read() {
    let (is_valid, plant) = (validator(parsed(RESULT_SCHEMA)), read(INSTANCE_1).unwrap());
    let others = json!([true, 1.5, -1, 0, "", [], {}]);
    let variations = variations(&parsed(RESULT_1), others.as_array().unwrap());
    let (valid, invalid): (Vec<_>, Vec<_>) = variations.into_iter().partition(|(_, value)| is_valid(value));
    assert!(is_valid(&parsed(RESULT_1)) && valid.len() > 50 && invalid.len() > 50);
    for (change, value) in valid {
        let text = value.to_string();
        let outcome = ResultReader::from_bytes(text.as_bytes())
            .and_then(|mut reader| reader.next_earlier_schedule(&plant).map(drop));
        assert!(
            outcome.as_ref().err().is_none_or(|error| error.message().contains("values for")),
            "{change}: {outcome:?}"
        );
    }
}

#[test]
fn what_is_written_fits_the_schemas_and_has_no_key_that_they_lack() {
    let mut closed = parsed(RESULT_SCHEMA);
    for object in ["", "/$defs/point", "/$defs/placement"] {
        closed.pointer_mut(object).unwrap()["additionalProperties"] = json!(false);
    }
    let (is_instance, is_result) = (validator(parsed(INSTANCE_SCHEMA)), validator(closed));
    assert!(is_instance(&parsed(WORKSHOP)) && is_result(&parsed(WORKSHOP_PLAN)));
    let (mut input, mut measures) = (Input::default(), Measure::ALL.iter().cycle());
    (input.due, input.options) = (Some(7), vec![("format".into(), "vrf".into())]);
    for &shop in Shop::ALL {
        let mut recipe = Recipe::new(Kind::Plant);
        (recipe.jobs, recipe.shop) = (Some(8), Some(shop));
        let plant = recipe.build().unwrap();
        assert!(is_instance(&parsed(&written(&plant))));
        for algorithm in Algorithm::all().filter(|algorithm| algorithm.shops().contains(&shop)) {
            let mut config = config("makespan,tardiness@north");
            config.set_algorithm(algorithm.name()).unwrap();
            // The methods on one order of the jobs take no cost, workload or moves.
            let takes_all = algorithm.shops().contains(&Shop::Job);
            let measure = measures
                .find(|measure| takes_all || !matches!(measure, Measure::Cost | Measure::MaxWorkload | Measure::Moves));
            config.set_limit((*measure.unwrap()).into(), 1 << 40).unwrap();
            let (mut engine, mut file) = (Engine::new(&plant, &config).unwrap(), Vec::new());
            engine.step(1);
            write_result(&mut engine, &input, &mut file).unwrap();
            assert!(is_result(&serde_json::from_slice(&file).unwrap()), "{}", algorithm.name());
        }
    }
}

#[test]
fn processes_and_old_plans_fit_the_schemas() {
    let is_instance = validator(parsed(INSTANCE_SCHEMA));
    let is_result = validator(parsed(RESULT_SCHEMA));
    let plant = read(include_str!("../../examples/instances/circuit_boards.json")).unwrap();
    let mut engine = crate::solved(&plant, "makespan", 1);
    let mut input = Input::default();
    input.picked = Some(1);
    let mut file = Vec::new();
    write_result(&mut engine, &input, &mut file).unwrap();
    assert!(is_result(&serde_json::from_slice(&file).unwrap()));
    let reader = ResultReader::from_bytes(&file).unwrap();
    assert_eq!(reader.header().input, input);
    assert_eq!(reader.header().time_scale, Some(plant.time_scale()));
    assert_eq!(reader.header().bounds, engine.bounds());

    let mut news = shopfront::Replanning::new(600);
    news.set_freeze(240).unwrap();
    let later = written(&plant.replan_with(engine.plan(0).unwrap(), &news).unwrap().instance);
    assert!(later.contains("\"frozen\": true") && is_instance(&parsed(&later)));
}

#[test]
fn the_schemas_know_every_word() {
    let listed = |schema, key: &str, words: Vec<&str>| {
        let listed = parsed(schema)["properties"][key]["enum"].take();
        assert_eq!(listed.as_array().unwrap().iter().filter_map(Value::as_str).collect::<Vec<_>>(), words);
    };
    for schema in [INSTANCE_SCHEMA, RESULT_SCHEMA] {
        listed(schema, "shop", Shop::ALL.iter().map(|shop| shop.name()).collect());
    }
    listed(INSTANCE_SCHEMA, "transfer", Transfer::ALL.iter().map(|transfer| transfer.name()).collect());
    listed(INSTANCE_SCHEMA, "time_unit", TimeUnit::ALL.iter().map(|unit| unit.name()).collect());
    assert!(RESULT_SCHEMA.contains(&Measure::ALL.iter().map(|measure| measure.name()).collect::<Vec<_>>().join("|")));
}

#[test]
fn the_manuals_examples_fit_each_other_and_it_lists_every_key_layout_and_kind() {
    const MANUAL: &str = include_str!("../../docs/formats.md");
    let mut examples = MANUAL.split("```json").skip(1).map(|block| block.split_once("```").unwrap().0);
    let plant = read(examples.next().unwrap()).unwrap();
    assert_eq!(ResultReader::from_bytes(examples.next().unwrap().as_bytes()).unwrap().check(&plant), Ok(1));

    let pointers = pointers(&parsed(INSTANCE_SCHEMA), "");
    let keys = pointers.iter().filter_map(|pointer| Some(pointer.rsplit_once("/properties/")?.1));
    let names: Vec<&str> = Format::all().map(Format::name).chain(Kind::ALL.iter().map(|kind| kind.name())).collect();
    for word in keys.filter(|key| !key.contains('/')).chain(names) {
        assert!(MANUAL.contains(&format!("`{word}`")), "{word}");
    }
}
