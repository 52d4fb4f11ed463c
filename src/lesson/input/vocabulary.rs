//! The other words that books and students use for keys and their values, in English, Portuguese
//! and Spanish. All are written as [`folded`](crate::words::folded) gives them.

/// Rows of words, each with the words that they may mean. The first meaning that applies is taken.
pub type Synonyms = &'static [(&'static str, &'static str)];

pub const KEYS: Synonyms = &[
    ("start begin first inicio inicial de desde pstart pini pi", "from"),
    ("end finish last second fim fin final ate hasta para destino pend pf", "to"),
    ("origem origen", "origin from center"),
    ("o from start eye e s r0 ro", "origin"),
    ("d v rd dir direcao direccion", "direction"),
    (
        "janela ventana fenetre fenster clip clipper clipwindow clippingwindow win w world box",
        "window",
    ),
    ("rect rectangle retangulo rectangulo", "window polygon"),
    ("vp v visor device screen", "viewport"),
    ("viewport screen resolution resolucao resolucion tamanho tamano buffer", "size"),
    ("triangle triangulo tri", "triangle polygon triangles faces points"),
    (
        "polygon poligono poly points pontos puntos vertices verts corners shape subject object objeto \
         square quadrado cuadrado quad controlpoints control",
        "polygon points triangle vertices",
    ),
    ("point ponto punto vertex vertice pixel", "point pixel points polygon"),
    ("p", "point pixel"),
    (
        "segments segment segmentos lines line walls wall paredes faces face caras polygons",
        "segments faces",
    ),
    ("triangles triangulos", "triangles faces segments"),
    ("fragment fragmentos", "fragments"),
    ("centre centro c cop prp origin eye", "center"),
    ("r raio radio", "radius"),
    ("esfera", "sphere"),
    ("plano", "plane"),
    ("camera camara olho ojo observer observador viewer viewpoint position pos vrp from e", "eye"),
    ("at lookat look ref pref reference center centre alvo objetivo to", "target"),
    ("vup viewup upvector cima arriba", "up"),
    ("translation translacao traslacion move t", "translate"),
    ("scaling escala s", "scale"),
    ("angle angulo theta θ", "angle rotate"),
    ("phi φ", "view-angle angle rotate"),
    ("alpha α", "rotate"),
    ("rotation rotacao rotacion r", "rotate"),
    ("ordem orden", "order"),
    ("n znear perto cerca", "near"),
    ("f zfar longe lejos", "far"),
    ("fovy fieldofview", "fov"),
    ("ratio aspectratio", "aspect"),
    ("frustum", "volume"),
    ("type tipo projection projecao proyeccion kind", "kind projection"),
    ("distance distancia", "d"),
    ("d dist distancia", "distance"),
    ("n normale", "normal"),
    ("l luz lights lightdirection", "light"),
    ("lightpos lp", "light-position"),
    ("v viewer viewdirection", "view"),
    ("n p q m ns exponent expoente exponente brilho brillo", "shininess"),
    ("i ip id ii ilight intensity intensidade intensidad", "il intensities"),
    ("intensidades", "intensities"),
    ("iamb ambient ambiente la", "ia"),
    ("diffuse difusa", "kd"),
    ("albedo basecolor", "base"),
    ("metalness", "metallic"),
    ("att fatt atenuacao atenuacion", "attenuation"),
    ("model modelo", "specular"),
    ("u parameter", "t"),
    ("colour cor", "color"),
    ("colours cores colores", "colors"),
    ("test depthfunc", "func"),
    ("transforms transformations operations passos pasos", "steps"),
];

/// Names for the pair of keys `from` and `to`.
pub const SEGMENT: &str =
    "line segment endpoints points linha reta segmento linea recta pontos puntos";

/// The keys that take points that were typed without a key.
pub const POINT_LISTS: &str = "polygon points triangle vertices segments faces triangles";

/// The optional keys that take such a point if no other key needs it.
pub const SINGLE_POINTS: &str = "point center";

/// The keys whose items may be typed one by one, as in `L1=0,3,4 L2=3,0,4`.
pub const PER_LIGHT: &str = "light il light-position angle distance";

/// Vectors that lighting computes. They must not be taken for the name of the point that is lit.
pub const LIGHTING_VECTORS: &str = "R r H h";

/// Keys that take a bare list of numbers, in the order of gluLookAt and gluPerspective.
pub const ARGUMENT_LISTS: [&str; 2] = ["eye target up", "fov aspect near far"];

/// Words that stand for a step of the key `steps`.
pub const STEPS: Synonyms = &[
    ("translate translation translacao traslacion move vector offset", "translate"),
    ("rotate rotation rotacao rotacion angle angulo theta θ", "rotate"),
    ("scale scaling escala factor", "scale"),
    ("shear cisalhamento cizalla", "shear"),
    ("reflect reflection line mirror reflexao reflexion", "reflect"),
    ("matrix matriz", "matrix"),
    ("pivot pivo pivote about around fixed fixedpoint center centre centro", "pivot"),
];

pub const CHOICES: Synonyms = &[
    ("yes on 1 sim si", "true yes on"),
    ("no off 0 nao", "false no off none"),
    ("<", "less"),
    ("<= ≤ lessequal", "lequal"),
    (">", "greater"),
    (">= ≥ greaterequal", "gequal"),
    ("= ==", "equal"),
    ("!= ≠", "notequal"),
    ("clockwise horario", "cw"),
    ("counterclockwise anticlockwise antihorario", "ccw"),
    ("blinnphong halfway", "blinn"),
    ("parallel paralela ortografica ortogonal orthogonal", "orthographic"),
    ("perspectiva frustum", "perspective"),
    ("cavaleira caballera", "cavalier"),
    ("gabinete", "cabinet"),
    ("euclidean", "distance"),
    ("z", "depth"),
];

/// Names for the depths of the fragments of one pixel.
pub const DEPTHS: &str = "z depth depths profundidade profundidades profundidad";

/// The words of calls such as `hsl(120, 100%, 25%)`. Models that have no key are here too, so that
/// they are refused and not taken for the name of a colour in RGB.
pub const COLOR_MODELS: &str = "rgb cmy cmyk hsv hsb hsl hls hsi yiq yuv ycbcr xyz lab";

/// The names of colours. The English one comes first.
pub const COLORS: [(&str, [f64; 3]); 10] = [
    ("red vermelho rojo", [1.0, 0.0, 0.0]),
    ("green verde", [0.0, 1.0, 0.0]),
    ("blue azul", [0.0, 0.0, 1.0]),
    ("yellow amarelo amarillo", [1.0, 1.0, 0.0]),
    ("cyan ciano cian", [0.0, 1.0, 1.0]),
    ("magenta", [1.0, 0.0, 1.0]),
    ("orange laranja naranja", [1.0, 0.5, 0.0]),
    ("white branco blanco", [1.0, 1.0, 1.0]),
    ("grey gray cinza gris", [0.5, 0.5, 0.5]),
    ("black preto negro", [0.0, 0.0, 0.0]),
];

/// Words for a key that is left empty.
pub const NOTHING: &str = "none nenhum ninguno";
/// Words for the depth of an empty buffer.
pub const INFINITY: &str = "inf +inf infinity infinito ∞ +∞";
/// Words that may stand between two points.
pub const CONNECTIVES: &str = "to and e y a ao al até hasta para bis und et à";
/// Words of an exercise's text that say nothing about the numbers after them.
pub const FILLERS: &str = "the with between endpoints points pontos puntos starting ending initial \
    vertices";
/// Words that may stand before a bracket without naming the point.
pub const TYPE_NAMES: &str = "vec vec2 vec3 vec4 vector point rgb";

/// A key whose numbers may be typed one by one, as in `xmin=0 ymin=0 xmax=10 ymax=6`.
pub struct Composite {
    /// The key is the first of these that the lesson has.
    pub keys: &'static str,
    /// The names of each number. After a leading `?`, the number may be left out.
    pub parts: &'static [&'static str],
    /// The value of a part that is not given. Without one, the part is asked for.
    pub default: Option<&'static str>,
}

const fn composite(keys: &'static str, parts: &'static [&'static str]) -> Composite {
    Composite { keys, parts, default: None }
}

pub const COMPOSITES: &[Composite] = &[
    composite(
        "window",
        &[
            "xmin xwmin wxmin xminw minx xl xleft left l wl xesq",
            "ymin ywmin wymin yminw miny yb ybottom bottom b wb yinf",
            "? zmin zwmin wzmin minz",
            "xmax xwmax wxmax xmaxw maxx xr xright right r wr xdir",
            "ymax ywmax wymax ymaxw maxy yt ytop top t wt ysup",
            "? zmax zwmax wzmax maxz",
        ],
    ),
    composite(
        "viewport",
        &[
            "xvmin vxmin xminv xvpmin umin vl",
            "yvmin vymin yminv yvpmin vmin vb",
            "xvmax vxmax xmaxv xvpmax umax vr",
            "yvmax vymax ymaxv yvpmax vmax vt",
        ],
    ),
    composite(
        "volume",
        &[
            "left l xmin xwmin",
            "right r xmax xwmax",
            "bottom b ymin ywmin",
            "top t ymax ywmax",
            "near n znear",
            "far f zfar",
        ],
    ),
    Composite { default: Some("0"), ..composite("plane", &["a", "b", "c", "d"]) },
    composite("sphere", &["xc cx", "yc cy", "zc cz", "radius r raio radio"]),
    composite("center", &["xc cx x0 h", "yc cy y0 k", "? zc cz z0"]),
    composite("point points pixel center", &["x xp px xw", "y yp py yw", "? z zp pz zw"]),
    composite("size", &["width w largura ancho", "height h altura alto"]),
    Composite { default: Some("0"), ..composite("translate", &["tx dx", "ty dy", "? tz dz"]) },
    Composite { default: Some("1"), ..composite("scale", &["sx", "sy", "? sz"]) },
    Composite { default: Some("0"), ..composite("rotate", &["rx", "ry", "rz"]) },
    Composite {
        default: Some("0"),
        ..composite("attenuation", &["a kc c1", "b kl c2", "c kq c3"])
    },
    Composite { default: Some("0"), ..composite("shear", &["shx", "shy", "? shz"]) },
    Composite {
        default: Some("0"),
        ..composite("pivot", &["xr xf xp xref", "yr yf yp yref", "? zr zf zp zref"])
    },
    composite("uv", &["u s", "v t"]),
    composite("rgb", &["r red", "g green", "b blue"]),
    composite("hsv", &["h hue", "s saturation", "v value"]),
    composite("hsl", &["h hue", "s saturation", "l lightness"]),
    composite("cmy", &["c cyan", "m magenta", "y yellow", "? k black"]),
    composite("intensities", &["i1 ia", "i2 ib", "i3 ic", "? i4 id"]),
];

/// Keys whose value holds several parts of a composite, such as the range `x=0..10`.
pub const SPREADS: Synonyms = &[
    ("min wmin lowerleft bottomleft", "xmin ymin zmin"),
    ("max wmax upperright topright", "xmax ymax zmax"),
    ("x xw xrange", "xmin xmax"),
    ("y yw yrange", "ymin ymax"),
    ("z zrange", "zmin zmax"),
    ("xv u", "xvmin xvmax"),
    ("yv", "yvmin yvmax"),
    ("center centre centro c", "xc yc zc"),
];

/// Where the `count` numbers that are named `word` begin in the composite `key`.
pub fn part_index(key: &str, word: &str, count: usize) -> Option<usize> {
    let part = if count == 1 { word } else { meanings(SPREADS, word).next()? };
    let composite = COMPOSITES.iter().find(|composite| is_among(key, composite.keys))?;
    composite.parts.iter().position(|names| is_among(part, names))
}

/// Whether `word` is one of `words`, which are separated by spaces.
pub fn is_among(word: &str, words: &str) -> bool {
    words.split_whitespace().any(|other| other == word)
}

/// What `word` may mean, the likeliest first.
pub fn meanings(table: Synonyms, word: &str) -> impl Iterator<Item = &'static str> {
    let rows = table.iter().filter(move |(words, _)| is_among(word, words));
    rows.flat_map(|(_, meanings)| meanings.split_whitespace())
}
