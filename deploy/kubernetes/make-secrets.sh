#!/usr/bin/env bash
# Writes those files of secrets/ that do not exist yet: the database's URL, a writer and a reader
# key, and a self-signed certificate for the Service in NAMESPACE.
#
#   [NAMESPACE=steadymatch] make-secrets.sh
set -euo pipefail
cd "$(dirname "$0")"
umask 077
mkdir -p secrets
cd secrets

if [[ ! -e database-url ]]; then
  # Not an argument, which would show the password to other users and in the shell's history.
  read -rsp "PostgreSQL URL (postgresql://USER:PASSWORD@HOST/DATABASE): " url || true
  echo >&2
  if [[ ! $url =~ ^postgres(ql)?:// ]]; then
    echo "The URL must begin with postgresql://, because replicas cannot share a file." >&2
    exit 1
  fi
  printf %s "$url" >database-url
fi

if [[ ! -e keys ]]; then
  for role in writer reader; do
    openssl rand -hex 32 >$role.key
    echo "$role $(<$role.key) first-$role"
  done >keys.new
  mv keys.new keys
fi

if [[ ! -e tls.crt && ! -e tls.key ]]; then
  host=steadymatch.${NAMESPACE:-steadymatch}
  names=DNS:steadymatch,DNS:$host,DNS:$host.svc,DNS:$host.svc.cluster.local,DNS:localhost
  openssl ecparam -name prime256v1 -genkey -noout -out tls.key
  openssl req -x509 -key tls.key -days 365 -subj /CN=steadymatch -addext "subjectAltName=$names" \
    -out tls.crt
fi
echo "The secrets are in $PWD. Clients need writer.key or reader.key, and tls.crt."
