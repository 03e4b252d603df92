//! Signatures of the manifest, with `minisign`'s keys and in its format.

use super::Fault;
use ct_codecs::{Base64, Decoder, Encoder};
use std::io::Cursor;

pub(super) const FILE: &str = "MANIFEST.b3.minisig";
const TRUSTED_COMMENT: &str = "dlcert evidence package";

/// Where the parts of a decoded secret key lie.
const KEY_DERIVATION: std::ops::Range<usize> = 2..4;
const KEY_ID: std::ops::Range<usize> = 54..62;
const KEY_PAIR: std::ops::Range<usize> = 62..126;

pub struct SecretKey {
    id: Vec<u8>,
    pair: ed25519_compact::KeyPair,
}

impl SecretKey {
    /// Reads the text of a key file. Asks for the password only if the key has one.
    pub fn read(
        text: &str,
        password: impl FnOnce() -> Result<String, String>,
    ) -> Result<SecretKey, String> {
        let malformed = || "not a minisign secret key".to_string();
        let decoded =
            text.lines().nth(1).and_then(|line| Base64::decode_to_vec(line.trim(), None).ok());
        let mut key = decoded
            .filter(|key| key.len() == 158 && key.starts_with(b"Ed"))
            .ok_or_else(malformed)?;
        if key[KEY_DERIVATION] != [0, 0] {
            key = decrypted(text, password()?).map_err(|error| error.to_string())?.to_bytes();
        }
        let stated =
            ed25519_compact::KeyPair::from_slice(&key[KEY_PAIR]).map_err(|_| malformed())?;
        // A key without a password has no checksum, but its two halves must fit.
        if *stated.sk.seed() == [0; 32]
            || ed25519_compact::KeyPair::from_seed(stated.sk.seed()) != stated
        {
            return Err("the key is damaged".into());
        }
        Ok(SecretKey { id: key[KEY_ID].into(), pair: stated })
    }

    /// The public key, as the second line of its file has it.
    pub(super) fn signer(&self) -> String {
        base64(&[b"Ed", &self.id, &self.pair.pk[..]])
    }

    /// The `minisign` crate adds randomness to a signature, so that no two packages would be the
    /// same. This is the deterministic Ed25519 that the `minisign` command uses.
    pub(super) fn sign(&self, manifest: &[u8]) -> String {
        let sign = |message: &[u8]| self.pair.sk.sign(message, None);
        let signature = sign(blake2b_simd::blake2b(manifest).as_bytes());
        let with_comment = sign(&[&signature[..], TRUSTED_COMMENT.as_bytes()].concat());
        format!(
            "untrusted comment: signature from dlcert\n{}\n\
             trusted comment: {TRUSTED_COMMENT}\n{}\n",
            base64(&[b"ED", &self.id, &signature[..]]),
            base64(&[&with_comment[..]])
        )
    }
}

fn decrypted(text: &str, password: String) -> minisign::Result<minisign::SecretKey> {
    let open = |password| minisign::SecretKey::from_box(text.to_string().into(), Some(password));
    // The crate takes an empty password to mean no encryption, but the `minisign` command encrypts
    // with it. HMAC pads its key with zeros, so one zero byte derives the same key.
    let is_empty = password.is_empty();
    open(password).or_else(|error| if is_empty { open("\0".into()) } else { Err(error) })
}

/// Whether a signature covers the manifest itself, as those of `minisign -l` do, and not its hash.
pub(super) fn is_legacy(signature: &[u8]) -> bool {
    minisign::SignatureBox::from_string(&String::from_utf8_lossy(signature))
        .is_ok_and(|signature| !signature.is_prehashed())
}

fn base64(parts: &[&[u8]]) -> String {
    Base64::encode_to_string(parts.concat()).expect("keys and signatures are short")
}

pub struct PublicKey(minisign::PublicKey);

impl PublicKey {
    /// Reads the text of a key file, or its last line alone.
    pub fn read(text: &str) -> Result<PublicKey, String> {
        let line = text.trim().lines().last().unwrap_or_default();
        let decoded = Base64::decode_to_vec(line.trim(), None).ok();
        let key = decoded.filter(|key| key.len() == 42 && key.starts_with(b"Ed"));
        let key = key.and_then(|key| minisign::PublicKey::from_bytes(&key).ok());
        key.map(PublicKey).ok_or("not a minisign public key".into())
    }
}

/// What is known of who made a package. Each text is a key's ID, as `minisign` prints it.
#[derive(Clone, Debug, PartialEq)]
pub enum Signature {
    Unsigned,
    /// The auditor gave no key, so anyone may have signed it.
    Unverified(String),
    Verified(String),
}

/// `trusted` is the auditor's key, and `claimed` the one that the package names.
pub(super) fn check(
    manifest: &[u8],
    signature: Option<&[u8]>,
    trusted: Option<&PublicKey>,
    claimed: Option<&PublicKey>,
) -> Result<Signature, Fault> {
    let Some(signature) = signature else {
        return match (trusted, claimed) {
            (None, None) => Ok(Signature::Unsigned),
            (Some(_), _) => {
                Err(Fault::at(FILE, "missing: the package is unsigned, but a key was given"))
            }
            (None, _) => Err(Fault::at(FILE, "missing: the package says that it is signed")),
        };
    };
    let text = str::from_utf8(signature).ok().filter(|text| text.lines().count() == 4);
    let signature = text.and_then(|text| minisign::SignatureBox::from_string(text).ok());
    let signature = signature.ok_or(Fault::at(FILE, "changed: it is not a minisign signature"))?;
    let id = key_id(signature.keynum());
    for (key, whose) in [(trusted, "the given key"), (claimed, "the key that the package names")] {
        let Some(PublicKey(key)) = key else { continue };
        if key.keynum() != signature.keynum() {
            let wanted = key_id(key.keynum());
            return Err(Fault::at(
                FILE,
                format!("the signature is by key {id}, and {whose} is {wanted}"),
            ));
        }
        minisign::verify(key, &signature, Cursor::new(manifest), true, false, true).map_err(
            |_| {
                Fault::at(
                    FILE,
                    format!(
                        "the signature does not fit {}: one was changed",
                        super::manifest::FILE
                    ),
                )
            },
        )?;
    }
    Ok(if trusted.is_some() { Signature::Verified(id) } else { Signature::Unverified(id) })
}

fn key_id(bytes: &[u8]) -> String {
    bytes.iter().rev().map(|byte| format!("{byte:02X}")).collect()
}
