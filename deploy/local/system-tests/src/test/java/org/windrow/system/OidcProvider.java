package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.windrow.model.json.Json;

/**
 * As much of an OIDC provider as a service needs, on loopback: discovery, keys and signed tokens.
 */
final class OidcProvider implements AutoCloseable {
  static final String AUDIENCE = "windrow";

  private final HttpServer server;
  private final KeyPair keys = newKeys();

  OidcProvider() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    RSAPublicKey key = (RSAPublicKey) keys.getPublic();
    serve(
        "/.well-known/openid-configuration", Map.of("issuer", url(), "jwks_uri", url() + "/keys"));
    serve(
        "/keys",
        Map.of(
            "keys",
            List.of(
                Map.of(
                    "kty",
                    "RSA",
                    "use",
                    "sig",
                    "alg",
                    "RS256",
                    "kid",
                    "one",
                    "n",
                    unsigned(key.getModulus()),
                    "e",
                    unsigned(key.getPublicExponent())))));
    server.start();
  }

  static KeyPair newKeys() {
    try {
      return KeyPairGenerator.getInstance("RSA").generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private void serve(String path, Object document) {
    server.createContext(
        path,
        exchange -> {
          byte[] body = Json.write(document);
          exchange.getResponseHeaders().add("Content-Type", "application/json");
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** That of a viewer of acme, but for the {@code changes}. */
  String token(Map<String, Object> changes) throws GeneralSecurityException {
    return token(changes, keys);
  }

  String token(Map<String, Object> changes, KeyPair signer) throws GeneralSecurityException {
    long now = Instant.now().getEpochSecond();
    Map<String, Object> claims =
        new HashMap<>(
            Map.of(
                "iss",
                url(),
                "aud",
                AUDIENCE,
                "sub",
                "user|7",
                "iat",
                now - 600,
                "exp",
                now + 600,
                "role",
                "viewer",
                "farms",
                List.of("acme")));
    claims.putAll(changes);
    String content =
        encode(Json.write(Map.of("alg", "RS256", "typ", "JWT", "kid", "one")))
            + "."
            + encode(Json.write(claims));
    Signature signature = Signature.getInstance("SHA256withRSA");
    signature.initSign(signer.getPrivate());
    signature.update(content.getBytes(UTF_8));
    return content + "." + encode(signature.sign());
  }

  private static String unsigned(BigInteger number) {
    byte[] bytes = number.toByteArray();
    return encode(Arrays.copyOfRange(bytes, bytes[0] == 0 ? 1 : 0, bytes.length));
  }

  private static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
