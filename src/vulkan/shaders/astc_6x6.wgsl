// ASTC 6x6, with a square grid of 4, 5 or 6 weights a side.

struct Candidate {
    chosen: Layout,
    codes: Line,
    weights: Bits,
    error: f32,
}

fn layout_of(side: u32, opaque: bool) -> Layout {
    switch side {
        case 4u: {
            return Layout(0x242u, PLAIN | 4u, TRITS | select(4u, 6u, opaque));
        }
        case 5u: {
            return Layout(select(0x0e2u, 0x0f3u, opaque), PLAIN | select(2u, 3u, opaque), select(TRITS, PLAIN, opaque) | 6u);
        }
        default: {
            return Layout(0x108u, PLAIN | 2u, select(TRITS | 3u, QUINTS | 4u, opaque));
        }
    }
}

// Each point of the grid takes a mean of the places of the texels near it.
fn grid_weights(ends: Line, side: u32, bits: u32) -> Bits {
    let way = ends[1] - ends[0];
    let top = f32((1u << bits) - 1u);
    let spacing = 5.0 / f32(side - 1u);
    var weights = Bits();
    for (var point = 0u; point < side * side; point++) {
        let centre = vec2f(vec2u(point % side, point / side)) * spacing;
        let corner = clamp(vec2u(round(centre)), vec2u(1u), vec2u(4u)) - 1u;
        var sums = vec2f();
        for (var near = 0u; near < 9u; near++) {
            let at = corner + vec2u(near % 3u, near / 3u);
            let tent = saturate(1.0 - abs(vec2f(at) - centre) / spacing);
            let share = tent.x * tent.y * tent.x * tent.y;
            sums += vec2f(dot(texel(at.y * 6u + at.x) - ends[0], way), dot(way, way)) * share;
        }
        put(&weights, u32(round(saturate(sums.x / max(sums.y, 1e-6)) * top)), bits);
    }
    return weights;
}

fn point_weight(weights: Bits, point: u32, bits: u32) -> f32 {
    let at = point * bits;
    let pair = select(select(weights.words.xy, weights.words.yz, at >= 32u), weights.words.zw, at >= 64u);
    let top = (1u << bits) - 1u;
    return weight_of(f32(((pair.x >> (at % 32u)) | (pair.y << 1u << (31u - at % 32u))) & top), f32(top));
}

fn infill(weights: Bits, number: u32, side: u32, bits: u32) -> f32 {
    let sixteenths = (vec2u(number % 6u, number / 6u) * 205u * (side - 1u) + 32u) / 64u;
    let point = dot(sixteenths / 16u, vec2u(1u, side));
    let share = vec2f(sixteenths % 16u) / 16.0;
    let upper = mix(point_weight(weights, point, bits), point_weight(weights, point + 1u, bits), share.x);
    let lower = mix(point_weight(weights, point + side, bits), point_weight(weights, point + side + 1u, bits), share.x);
    return mix(upper, lower, share.y);
}

fn fit_grid(whole: Moments, side: u32, opaque: bool) -> Candidate {
    let chosen = layout_of(side, opaque);
    let bits = chosen.weights & 15u;
    let used = select(RGBA, RGB, opaque);
    var line = first_line(whole, ALL, used, f32((1u << bits) - 1u));
    var found = Candidate(chosen, line, Bits(), 0.0);
    for (var turn = 0u; turn < select(1u, 2u, QUALITY == HIGH); turn++) {
        found.weights = grid_weights(within_range(line), side, bits);
        var sums = Sums();
        for (var number = 0u; number < 36u; number++) {
            add_texel(&sums, texel(number) - whole.mean, infill(found.weights, number, side, bits), 1.0);
        }
        let mean = Line(whole.mean, whole.mean);
        line = least_squares(sums) + mean;
        found.codes = quantise(within_range(line), chosen.grade);
        // The error follows from the sums, but for a part that is the same for all candidates.
        let ends = expand(found.codes, chosen.grade) - mean;
        let way = (ends[1] - ends[0]) * used;
        let first = ends[0] * used;
        let squares = dot(sums.weights, vec3f(dot(first, first), 2.0 * dot(first, way), dot(way, way)));
        found.error = squares - 2.0 * (dot(first, sums.products[0]) + dot(way, sums.products[1]));
    }
    if lean_of(found.codes, chosen.grade) < 0.0 {
        found.codes = Line(found.codes[1], found.codes[0]);
        let counts = min(max(vec4u(found.weights.count), vec4u(0u, 32u, 64u, 96u)) - vec4u(0u, 32u, 64u, 96u), vec4u(32u));
        found.weights.words ^= select((vec4u(1u) << (counts % 32u)) - 1u, vec4u(ALL), counts == vec4u(32u));
    }
    return found;
}

fn search(whole: Moments, opaque: bool) -> vec4u {
    var best = Candidate(Layout(), Line(), Bits(), NEVER);
    // With alpha, only the middle grid leaves room for fine endpoints.
    let stride = select(1u, 2u, QUALITY == MEDIUM && opaque);
    for (var side = select(4u, 5u, QUALITY == LOW); side <= select(6u, 5u, QUALITY == LOW); side += stride) {
        let found = fit_grid(whole, side, opaque);
        if found.error < best.error {
            best = found;
        }
    }
    return pack(best.chosen, best.codes, best.weights, opaque);
}
