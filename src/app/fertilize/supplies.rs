//! What can be bought, and what can be spread.

use leptos::prelude::*;
use serde_json::{Value, json};

use super::{nutrient_fields, rate_unit};
use crate::app::draft::Draft;
use crate::app::edit;
use crate::app::widgets::{Card, More, NameField, NumberField, ProblemsAt, RemoveButton, Rows, SelectField, choices};
use crate::common::problem::Path;
use crate::fertilize::words::ton;

#[component]
pub fn Spreader() -> impl IntoView {
    let (draft, path, rate) = (Draft::current(), Path::of("spreader"), rate_unit());
    let has = |key: &str| untrack(|| draft.with(|field| !field[key].is_null() && field[key] != json!([])));
    let (is_limited, has_fixed) = (has("budget") || has("caps"), has("fixed_blends"));
    let new_blend = |field: Value| {
        let product = edit::names(&field["products"]).into_iter().next().unwrap_or_default();
        json!({"name": edit::fresh_name("Dealer's blend", &edit::names(&field["fixed_blends"])), "shares": {product: 1}})
    };
    view! {
        <Card title="Spreader">
            <div class="fields">
                <SelectField path=path.key("blends") label="Blends at once" options=choices(&[("1", "One"), ("2", "Two"), ("3", "Three"), ("4", "Four")]) numeric=true />
                <NumberField path=path.key("min_rate") label="Lowest rate" unit=rate hint="Of each blend" />
                <NumberField path=path.key("max_rate") label="Highest rate" unit=rate hint="Of each blend" />
            </div>
            <More summary="Budget and nutrient caps" open=is_limited>
                <div class="fields">
                    <NumberField path=Path::of("budget") label="Budget for the field" unit=Draft::current().unit(|notation| notation.currency.clone()) placeholder="None" wide=true />
                </div>
                {nutrient_fields(&Path::of("caps"), "Most to spread on any site", rate, true)}
                <ProblemsAt path=Path::of("caps") />
            </More>
            <More summary="Blends that the dealer has fixed" open=has_fixed>
                <p class="hint">"Each takes one of the spreader's tanks. If you know only a blend's analysis and price, add it as a product and give it 100% here."</p>
                <Rows path=Path::of("fixed_blends") row=Callback::new(fixed_blend) add=("Add a fixed blend", Callback::new(new_blend)) />
            </More>
        </Card>
    }
}

fn fixed_blend(path: Path) -> AnyView {
    let (shares, read) = (path.key("shares"), path.key("shares"));
    let products = Draft::current().memo(move |field| {
        edit::distinct(edit::names(&field["products"]).into_iter().chain(edit::keys(edit::at(field, &read))))
    });
    let share = move |name: String| view! { <NumberField path=shares.key(&name) label=name unit="%" scale=100.0 placeholder="0" /> };
    view! {
        <div class="row fields">
            <NameField path=path.clone() label="Blend" />
            <For each=move || products.get() key=Clone::clone children=share />
            <ProblemsAt path=path.key("shares") />
            <RemoveButton path thing="this blend" />
        </div>
    }
    .into_any()
}

#[component]
pub fn Products() -> impl IntoView {
    let draft = Draft::current();
    let (units, per_ton) = (
        Memo::new(move |_| draft.notation().units),
        Draft::current().unit(|notation| format!("{}/{}", notation.currency, ton(notation.units).0)),
    );
    let row = move |path: Path| {
        let (price, analysis) =
            (path.key("price"), nutrient_fields(&path.key("analysis"), "Analysis", "%".into(), false));
        view! {
            <div class="row">
                <div class="product">
                    <NameField path=path.clone() label="Product" rename=rename_product />
                    {move || view! { <NumberField path=price.clone() label="Price" unit=per_ton scale=ton(units.get()).1 /> }}
                    <RemoveButton path thing="this product" forget=forget_product />
                </div>
                {analysis}
            </div>
        }
        .into_any()
    };
    let new_product = |field: Value| json!({"name": edit::fresh_name("Product", &edit::names(&field["products"])), "analysis": {"n": 0, "p": 0, "k": 0, "s": 0}});
    view! {
        <Card title="Products" class="tiled">
            <Rows path=Path::of("products") row=Callback::new(row) add=("Add a product", Callback::new(new_product)) />
        </Card>
    }
}

fn rename_product(field: &mut Value, old: &str, new: &str) {
    for shares in edit::rows(field, "fixed_blends").filter_map(|blend| blend.get_mut("shares")?.as_object_mut()) {
        if let Some(share) = shares.shift_remove(old) {
            shares.insert(new.into(), share);
        }
    }
}

/// A fixed blend that held it is then short of 100%, and says so.
fn forget_product(field: &mut Value, name: &str) {
    edit::rows(field, "fixed_blends").for_each(|blend| edit::remove(blend, &Path::of("shares").key(name)));
}
