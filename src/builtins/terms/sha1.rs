//! SHA-1 (FIPS 180-4, section 6.1), for `variant_sha1/2`.

pub fn digest(message: &[u8]) -> [u32; 5] {
    let (whole, rest) = message.as_chunks::<64>();
    let mut ending = [rest, &[0x80]].concat();
    ending.resize((ending.len() + 8).next_multiple_of(64) - 8, 0);
    ending.extend((8 * message.len() as u64).to_be_bytes());
    let start = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];
    whole
        .iter()
        .chain(ending.as_chunks().0)
        .fold(start, add_block)
}

fn add_block(state: [u32; 5], block: &[u8; 64]) -> [u32; 5] {
    let mut schedule = [0; 80];
    let [mut a, mut b, mut c, mut d, mut e] = state;
    for round in 0..80 {
        schedule[round] = match block.as_chunks().0.get(round) {
            Some(&bytes) => u32::from_be_bytes(bytes),
            None => {
                let earlier = |distance: usize| schedule[round - distance];
                (earlier(3) ^ earlier(8) ^ earlier(14) ^ earlier(16)).rotate_left(1)
            }
        };
        let (mixed, constant) = match round / 20 {
            0 => (b & c | !b & d, 0x5a827999),
            1 => (b ^ c ^ d, 0x6ed9eba1),
            2 => (b & c | b & d | c & d, 0x8f1bbcdc),
            _ => (b ^ c ^ d, 0xca62c1d6),
        };
        let addends = [mixed, e, constant, schedule[round]];
        let sum = addends
            .into_iter()
            .fold(a.rotate_left(5), u32::wrapping_add);
        [a, b, c, d, e] = [sum, a, b.rotate_left(30), c, d];
    }
    let added = [a, b, c, d, e];
    std::array::from_fn(|at| state[at].wrapping_add(added[at]))
}
