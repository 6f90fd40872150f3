# Publishes the book to GitHub Pages. Once, in the repository's settings, set Pages → Source to
# "GitHub Actions". Without --fetch, every page is on the synthetic sample.
name: Book

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    env:
      ORBITBOOK_CACHE: ${{ github.workspace }}/out/cache
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      # The datasets, and the runs of notebooks that have not changed.
      - uses: actions/cache@v4
        with:
          path: out/cache
          key: book-${{ hashFiles('data/datasets.json') }}-${{ github.sha }}
          restore-keys: book-${{ hashFiles('data/datasets.json') }}-
      - run: deno task book --fetch --build-only --out out/book
      - uses: actions/upload-pages-artifact@v3
        with:
          path: out/book

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v4
