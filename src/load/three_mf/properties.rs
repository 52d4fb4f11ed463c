//! The groups of properties that colour a 3MF mesh: materials, colours and texture coordinates.

use std::collections::HashMap;

use glam::{DVec2, Vec2, Vec3, Vec4};

use super::xml::Element;
use crate::load::text;
use crate::scene::{Material, Sampler, Wrap};
use crate::words::printable;

#[derive(Default)]
pub struct Properties {
    groups: HashMap<u32, Group>,
    pub pictures: HashMap<u32, Picture>,
    /// The id of the group that is being read.
    current: u32,
}

pub struct Picture {
    pub path: String,
    pub sampler: Sampler,
}

enum Group {
    /// Each material's name, and its colour with alpha.
    Materials(Vec<(String, Vec4)>),
    Colors(Vec<Vec3>),
    Coordinates {
        picture: u32,
        uvs: Vec<Vec2>,
    },
    /// Mixtures of some materials of another group.
    Composites {
        group: u32,
        indices: Vec<u32>,
        colors: Vec<Vec3>,
    },
    /// A stack of layers, of which only the top one is drawn. These are that layer's place in the
    /// stack, its group, and its index in that group for each entry.
    Layers {
        layer: usize,
        group: u32,
        indices: Vec<u32>,
    },
}

/// What decides the material of a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MaterialKey {
    Plain,
    Base { group: u32, index: u32 },
    VertexColors,
    Picture(u32),
}

/// What one corner of a triangle is given.
#[derive(Clone, Copy)]
pub struct CornerProperty {
    pub material: MaterialKey,
    pub color: Vec3,
    pub uv: Vec2,
}

impl CornerProperty {
    pub const PLAIN: Self = Self { material: MaterialKey::Plain, color: Vec3::ONE, uv: Vec2::ZERO };
}

impl Properties {
    /// Takes in an element that begins or continues a group. Returns a warning if it needs one.
    pub fn add(&mut self, element: &Element) -> Option<&'static str> {
        let [id, picture, materials] = element.indices(["id", "texid", "matid"]);
        let group = match element.name() {
            "basematerials" => Group::Materials(Vec::new()),
            "colorgroup" => Group::Colors(Vec::new()),
            "texture2dgroup" => Group::Coordinates { picture: picture?, uvs: Vec::new() },
            "compositematerials" => {
                let indices = index_list(element, "matindices");
                Group::Composites { group: materials?, indices, colors: Vec::new() }
            }
            "multiproperties" => {
                let groups = index_list(element, "pids");
                let layer = groups.len().checked_sub(1)?;
                Group::Layers { layer, group: groups[layer], indices: Vec::new() }
            }
            "texture2d" => {
                self.pictures.insert(id?, Picture::new(element));
                return None;
            }
            name if name.ends_with("displayproperties") => {
                return Some("a material's gloss, metalness or translucency is not drawn");
            }
            _ => return self.add_entry(element),
        };
        self.current = id?;
        self.groups.insert(self.current, group);
        None
    }

    fn add_entry(&mut self, element: &Element) -> Option<&'static str> {
        let mut group = self.groups.remove(&self.current)?;
        let mut problem = None;
        let mut color = |key| {
            parse_color(&element.text(key).unwrap_or_default()).unwrap_or_else(|| {
                problem = Some("a colour is not written #RRGGBB, so a plain one is used");
                Material::default().diffuse.extend(1.0)
            })
        };
        match (element.name(), &mut group) {
            ("base", Group::Materials(list)) => {
                let name = printable(&element.text("name").unwrap_or_default());
                list.push((name, color("displaycolor")));
            }
            ("color", Group::Colors(list)) => list.push(color("color").truncate()),
            ("tex2coord", Group::Coordinates { uvs, .. }) => {
                uvs.push(DVec2::from(element.numbers(["u", "v"])).as_vec2());
            }
            ("composite", Group::Composites { group, indices, colors }) => {
                colors.push(self.mixture(*group, indices, element));
            }
            ("multi", Group::Layers { layer, indices, .. }) => {
                indices.push(index_list(element, "pindices").get(*layer).copied().unwrap_or(0));
                problem = Some("of a stack of colours or textures, only the top one is drawn");
            }
            _ => {}
        }
        self.groups.insert(self.current, group);
        problem
    }

    /// The weighted average of the colours of some materials.
    fn mixture(&self, group: u32, indices: &[u32], element: &Element) -> Vec3 {
        let shares = element.text("values").unwrap_or_default();
        let weighted = |(share, &index): (f64, &u32)| {
            Some(self.base_material(group, index)?.1.with_w(1.0) * share as f32)
        };
        let shares = shares.split_whitespace().map_while(text::number);
        let sum: Vec4 = shares.zip(indices).filter_map(weighted).sum();
        sum.truncate() / sum.w
    }

    pub fn base_material(&self, group: u32, index: u32) -> Option<&(String, Vec4)> {
        let Group::Materials(list) = self.groups.get(&group)? else { return None };
        list.get(index as usize)
    }

    /// `None` if there is no such group, or no such index in it.
    pub fn get(&self, group: u32, index: u32) -> Option<CornerProperty> {
        let (group, index) = match self.groups.get(&group)? {
            Group::Layers { group, indices, .. } => (*group, *indices.get(index as usize)?),
            _ => (group, index),
        };
        let plain = CornerProperty::PLAIN;
        Some(match self.groups.get(&group)? {
            Group::Materials(list) => {
                list.get(index as usize)?;
                CornerProperty { material: MaterialKey::Base { group, index }, ..plain }
            }
            Group::Colors(colors) | Group::Composites { colors, .. } => {
                let color = *colors.get(index as usize)?;
                CornerProperty { material: MaterialKey::VertexColors, color, ..plain }
            }
            Group::Coordinates { picture, uvs } => {
                let uv = *uvs.get(index as usize)?;
                CornerProperty { material: MaterialKey::Picture(*picture), uv, ..plain }
            }
            Group::Layers { .. } => return None,
        })
    }
}

impl Picture {
    fn new(element: &Element) -> Self {
        let wrap = ["tilestyleu", "tilestylev"].map(|key| match element.text(key).as_deref() {
            Some("mirror") => Wrap::Mirror,
            Some("clamp" | "none") => Wrap::Clamp,
            _ => Wrap::Repeat,
        });
        let nearest = element.text("filter").is_some_and(|filter| filter == "nearest");
        Self { path: element.text("path").unwrap_or_default(), sampler: Sampler { wrap, nearest } }
    }
}

fn index_list(element: &Element, key: &str) -> Vec<u32> {
    let list = element.text(key).unwrap_or_default();
    list.split_whitespace().map_while(|word| word.parse().ok()).collect()
}

/// Reads `#RRGGBB` or `#RRGGBBAA`. An alpha of 0 is taken as opaque, so that no part vanishes.
fn parse_color(text: &str) -> Option<Vec4> {
    let digits = text.trim().strip_prefix('#')?;
    let number = u32::from_str_radix(digits, 16).ok()?;
    let rgba = match digits.len() {
        6 => number << 8,
        8 => number,
        _ => return None,
    };
    let color = Vec4::from(rgba.to_be_bytes().map(f32::from)) / 255.0;
    Some(if color.w == 0.0 { color.with_w(1.0) } else { color })
}
