//! Reads a position in any of the ways that people type or paste one.

use crate::metadata::position::{Axis, Coordinate, MOST_METRES, Position};

#[derive(Clone, Copy, PartialEq)]
enum Token {
    /// With the unit that is marked after it.
    Number(f64, Option<Unit>),
    /// A compass letter.
    Side(char),
    Comma,
}

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Degrees,
    Minutes,
    Seconds,
}

pub(super) fn position(text: &str) -> Option<Position> {
    if let Some(respelled) = with_decimal_points(text)
        && let Some(position) = parse_with_points(&respelled)
    {
        return Some(position);
    }
    parse_with_points(text)
}

fn parse_with_points(text: &str) -> Option<Position> {
    let coordinates = coordinates(&tokens(text.trim().trim_end_matches('m'))?)?;
    let [first, second, rest @ ..] = &coordinates[..] else { return None };

    let altitude = match rest {
        [] => None,
        [third] => Some(metres(third)?),
        _ => return None,
    };
    let is_longitude_first = first.side.is_some_and(|side| Axis::Longitude.has_side(side));
    let (latitude, longitude) = if is_longitude_first { (second, first) } else { (first, second) };
    Position::new(latitude.degrees(Axis::Latitude)?, longitude.degrees(Axis::Longitude)?, altitude)
}

fn metres(altitude: &Coordinate) -> Option<f64> {
    match altitude.numbers[..] {
        [metres] if altitude.side.is_none() && metres.abs() < MOST_METRES => Some(metres),
        _ => None,
    }
}

/// Groups the tokens. A coordinate ends at a comma or at its compass letter, or where the next one plainly begins.
fn coordinates(tokens: &[Token]) -> Option<Vec<Coordinate>> {
    let sides_lead = matches!(tokens.first(), Some(Token::Side(_)));
    let has_only_numbers = tokens.iter().all(|token| matches!(token, Token::Number(..)));

    let mut coordinates: Vec<Coordinate> = Vec::new();
    let mut has_ended = true;
    for &token in tokens {
        let has_degrees = coordinates.last().is_some_and(|last| !last.numbers.is_empty());
        let begins_another = match token {
            Token::Number(_, Some(Unit::Degrees)) => has_ended || has_degrees,
            Token::Number(_, Some(_)) => has_ended,
            Token::Number(_, None) => has_ended || has_only_numbers,
            Token::Side(_) => sides_lead,
            Token::Comma => false,
        };
        if begins_another {
            coordinates.push(Coordinate::default());
        }

        let current = coordinates.last_mut()?;
        match token {
            Token::Number(number, _) => {
                current.numbers.push(number);
                has_ended = false;
            }
            Token::Side(_) if current.side.is_some() => return None,
            Token::Side(letter) => {
                current.side = Some(letter);
                has_ended = !sides_lead;
            }
            Token::Comma => has_ended = true,
        }
    }
    Some(coordinates)
}

fn tokens(mut text: &str) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let mut len = first.len_utf8();
        match first.to_ascii_uppercase() {
            '°' | 'º' | '˚' => mark_last_number(&mut tokens, Unit::Degrees)?,
            '\'' | '′' | '’' => mark_last_number(&mut tokens, Unit::Minutes)?,
            '"' | '″' | '”' => mark_last_number(&mut tokens, Unit::Seconds)?,
            side @ ('N' | 'S' | 'E' | 'W') => tokens.push(Token::Side(side)),
            ',' | ';' => tokens.push(Token::Comma),
            '0'..='9' | '.' | '-' | '+' | '−' => {
                len += text[len..].bytes().take_while(|byte| byte.is_ascii_digit() || *byte == b'.').count();
                let number = text[..len].replace('−', "-").parse().ok()?;
                tokens.push(Token::Number(number, None));
            }
            '(' | ')' => {}
            other if other.is_whitespace() => {}
            _ => return None,
        }
        text = &text[len..];
    }
    Some(tokens)
}

/// None if the mark follows no number.
fn mark_last_number(tokens: &mut [Token], unit: Unit) -> Option<()> {
    let Token::Number(_, marked) = tokens.last_mut()? else { return None };
    let is_second_apostrophe = *marked == Some(Unit::Minutes) && unit == Unit::Minutes;
    *marked = Some(if is_second_apostrophe { Unit::Seconds } else { unit });
    Some(())
}

/// `text` with its decimal commas as points, if its commas can be decimal. In `48,2` the comma parts two numbers.
fn with_decimal_points(text: &str) -> Option<String> {
    let text = text.trim();
    if text.contains('.') {
        return None;
    }
    // Only commas, as a spreadsheet joins two cells: `48,8582,2,2945`.
    if let [degrees, fraction, other_degrees, other_fraction] = text.split(',').collect::<Vec<_>>()[..]
        && !text.contains([' ', ';'])
    {
        return Some(format!("{degrees}.{fraction},{other_degrees}.{other_fraction}"));
    }
    // Among bare numbers, `48 51,2 17` is degrees and minutes, twice.
    let has_marks = text.contains(|c: char| !c.is_ascii_digit() && !c.is_whitespace() && !",-+−()".contains(c));
    let first_number = text.split_whitespace().next()?.trim_end_matches(',');
    if !has_marks && !first_number.contains(',') && !text.contains(", ") {
        return None;
    }

    let mut bytes = text.as_bytes().to_vec();
    for at in 1..bytes.len().saturating_sub(1) {
        if bytes[at] == b',' && bytes[at - 1].is_ascii_digit() && bytes[at + 1].is_ascii_digit() {
            bytes[at] = b'.';
        }
    }
    String::from_utf8(bytes).ok()
}
